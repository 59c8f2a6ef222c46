/* Prints the ten commonest words of the files that it is given, or of its input.
 *
 *   minuend run examples/c/words.c < LICENSE
 *   minuend cc -O2 examples/c/words.c --embed LICENSE --arg LICENSE -o words.img
 */
#include <ctype.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { longest_word = 31, shown = 10 };

struct word {
    char text[longest_word + 1];
    int count;
};

static struct word* words;
static size_t word_count;

static void count_word(const char* text) {
    size_t index = 0;
    while (index < word_count && strcmp(words[index].text, text) != 0) {
        ++index;
    }
    if (index == word_count) {
        words = realloc(words, ++word_count * sizeof *words);
        if (words == NULL) {
            perror("words");
            exit(EXIT_FAILURE);
        }
        strcpy(words[index].text, text);
        words[index].count = 0;
    }
    ++words[index].count;
}

static void count_file(FILE* file) {
    char text[longest_word + 1];
    size_t length = 0;
    for (int c = 0; c != EOF;) {
        c = getc(file);
        if (isalpha(c) && length < longest_word) {
            text[length++] = (char)tolower(c);
        } else if (!isalpha(c) && length != 0) {
            text[length] = '\0';
            count_word(text);
            length = 0;
        }
    }
}

static int commonest_first(const void* left, const void* right) {
    const struct word* one = left;
    const struct word* other = right;
    return one->count != other->count ? other->count - one->count : strcmp(one->text, other->text);
}

int main(int argc, char** argv) {
    if (argc == 1) {
        count_file(stdin);
    }
    for (int i = 1; i < argc; ++i) {
        FILE* file = fopen(argv[i], "r");
        if (file == NULL) {
            perror(argv[i]);
            return EXIT_FAILURE;
        }
        count_file(file);
        fclose(file);
    }
    qsort(words, word_count, sizeof *words, commonest_first);
    for (size_t i = 0; i < word_count && i < shown; ++i) {
        printf("%6d %s\n", words[i].count, words[i].text);
    }
}
