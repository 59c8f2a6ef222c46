/* Built with data/poem.txt, which holds "one\ntwo\n", and an empty file named empty. */
#include "check.h"

#include <errno.h>
#include <fcntl.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

static char text[100];

static int holds(const char* path, const char* expected) {
    FILE* file = fopen(path, "rb");
    const size_t size = file != NULL ? fread(text, 1, sizeof text, file) : 99;
    return size == strlen(expected) && memcmp(text, expected, size) == 0 && feof(file) && fclose(file) == 0;
}

static void check_streams(void) {
    FILE* file = fopen("/data/../data/./poem.txt", "r+");
    fpos_t place;
    CHECK(fgets(text, sizeof text, file) && strcmp(text, "one\n") == 0 && fgetpos(file, &place) == 0);
    CHECK(ungetc(fgetc(file), file) == 't' && ftell(file) == 4 && fread(text, 2, 1, file) == 1 &&
          text[0] == 't');
    CHECK(fsetpos(file, &place) == 0 && fputs("three\n", file) >= 0 && fclose(file) == 0);
    CHECK(holds("data/poem.txt", "one\nthree\n") && holds("empty", ""));

    file = fopen("data/poem.txt", "a");
    CHECK(fprintf(file, "%d", 4) == 1 && fgetc(file) == EOF && fclose(file) == 0);
    CHECK(holds("data/poem.txt", "one\nthree\n4"));
    file = fopen("empty", "r");
    CHECK(fwrite("x", 1, 1, file) == 0 && fclose(file) == 0);

    file = tmpfile();
    CHECK(fseek(file, 100000, SEEK_SET) == 0 && fputc(0xFF, file) == 0xFF && fseek(file, -2, SEEK_END) == 0);
    CHECK(fgetc(file) == 0 && fgetc(file) == 0xFF && fgetc(file) == EOF && fclose(file) == 0);
    CHECK(freopen("data/poem.txt", "r", stdin) == stdin && getchar() == 'o' && !isatty(0));
}

static void check_names(void) {
    struct stat status;
    CHECK(fopen("missing", "r") == NULL && errno == ENOENT && fopen("", "w") == NULL);
    CHECK(fopen("missing/file", "w") == NULL && fopen("empty/file", "w") == NULL && errno == ENOTDIR);
    CHECK(fopen("data", "w") == NULL && errno == EISDIR && fopen("empty", "wx") == NULL && errno == EEXIST);
    CHECK(mkdir("saves", 0777) == 0 && mkdir("saves", 0777) != 0 && chdir("saves") == 0);
    CHECK(strcmp(getcwd(text, sizeof text), "/saves") == 0);

    const int kept = open("old", O_RDWR | O_CREAT, 0666);
    CHECK(write(kept, "abc", 3) == 3 && rename("old", "/empty") == 0 && access("old", F_OK) != 0);
    CHECK(stat("../empty", &status) == 0 && status.st_size == 3 && S_ISREG(status.st_mode));
    CHECK(remove("/empty") == 0 && lseek(kept, 1, SEEK_SET) == 1 && read(kept, text, 9) == 2 &&
          text[0] == 'b');
    CHECK(close(kept) == 0 && close(kept) != 0 && errno == EBADF);
    CHECK(rmdir("/data") != 0 && errno == ENOTEMPTY && rename("/data", "/data/inside") != 0);
}

int main(void) {
    check_streams();
    check_names();
    puts("done");
}
