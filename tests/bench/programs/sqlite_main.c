/* Runs a file of SQL on a database in memory, and prints the rows. */
#include <sqlite3.h>

#include <stdio.h>
#include <stdlib.h>

static _Noreturn void fail(const char* subject, const char* problem) {
    fprintf(stderr, "sqlite: %s: %s\n", subject, problem);
    exit(EXIT_FAILURE);
}

static char* read_text(const char* path) {
    FILE* file = fopen(path, "rb");
    if (!file)
        fail(path, "cannot open it");
    char* text = NULL;
    size_t size = 0;
    for (size_t capacity = 1 << 14;; capacity *= 2) {
        text = realloc(text, capacity);
        if (!text)
            fail(path, "out of memory");
        size += fread(text + size, 1, capacity - size, file);
        if (size < capacity)
            break;
    }
    if (ferror(file))
        fail(path, "cannot read it");
    fclose(file);
    text[size] = '\0';
    return text;
}

static int print_row(void* context, int count, char** values, char** names) {
    (void)context;
    (void)names;
    for (int i = 0; i < count; ++i)
        printf("%s%c", values[i] ? values[i] : "NULL", i + 1 < count ? '|' : '\n');
    return 0;
}

int main(int argc, char** argv) {
    if (argc != 2) {
        fputs("usage: sqlite SCRIPT\n", stderr);
        return 2;
    }
    char* script = read_text(argv[1]);
    sqlite3* database;
    if (sqlite3_open(":memory:", &database) != SQLITE_OK ||
        sqlite3_exec(database, script, print_row, NULL, NULL) != SQLITE_OK)
        fail(argv[1], sqlite3_errmsg(database));
    sqlite3_close(database);
    free(script);
    return EXIT_SUCCESS;
}
