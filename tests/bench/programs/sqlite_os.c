/* The least of an operating system that SQLite needs for a database in memory. Nothing in it varies. */
#include <sqlite3.h>

#include <string.h>

#pragma GCC diagnostic ignored "-Wunused-parameter"

static int open_file(sqlite3_vfs* vfs, const char* name, sqlite3_file* file, int flags, int* granted_flags) {
    file->pMethods = NULL;
    return SQLITE_CANTOPEN;
}

static int randomness(sqlite3_vfs* vfs, int size, char* bytes) {
    memset(bytes, 0, size);
    return size;
}

static int current_time(sqlite3_vfs* vfs, double* julian_day) {
    *julian_day = 2440587.5; /* the start of 1970 */
    return SQLITE_OK;
}

static int full_path(sqlite3_vfs* vfs, const char* name, int size, char* path) {
    sqlite3_snprintf(size, path, "%s", name);
    return SQLITE_OK;
}

int sqlite3_os_init(void) {
    static sqlite3_vfs vfs = {
        .iVersion = 1,
        .szOsFile = sizeof(sqlite3_file),
        .mxPathname = 256,
        .zName = "none",
        .xOpen = open_file,
        .xFullPathname = full_path,
        .xRandomness = randomness,
        .xCurrentTime = current_time,
    };
    return sqlite3_vfs_register(&vfs, 1);
}

int sqlite3_os_end(void) {
    return SQLITE_OK;
}
