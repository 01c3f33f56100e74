// hyperscan TEXT EXPRESSIONS MISMATCHES
//
// Compiles the regular expressions, one on each line. Then, for each line of standard input, scans
// TEXT, which has one record on each line, and prints the number of ends and the seconds taken.
#include <hs/hs.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

static void fail(const char *message) {
    fprintf(stderr, "hyperscan: %s\n", message);
    exit(2);
}

static char *read_file(const char *path, size_t *length) {
    FILE *file = fopen(path, "rb");
    if (!file || fseek(file, 0, SEEK_END)) fail(path);
    *length = ftell(file);
    rewind(file);
    char *bytes = calloc(*length + 1, 1);
    if (!bytes || fread(bytes, 1, *length, file) != *length) fail(path);
    fclose(file);
    return bytes;
}

static double now(void) {
    struct timespec time;
    clock_gettime(CLOCK_MONOTONIC, &time);
    return time.tv_sec + time.tv_nsec / 1e9;
}

static int count_end(unsigned id, unsigned long long from, unsigned long long to, unsigned flags, void *ends) {
    (void)id, (void)from, (void)to, (void)flags;
    ++*(size_t *)ends;
    return 0;
}

static hs_database_t *compile(const char *path, unsigned mismatches) {
    enum { MOST = 1 << 16 };
    static const char *expressions[MOST];
    static const hs_expr_ext_t *extensions[MOST];
    static unsigned ids[MOST], flags[MOST];
    hs_expr_ext_t extension = {.flags = mismatches ? HS_EXT_FLAG_HAMMING_DISTANCE : 0, .hamming_distance = mismatches};
    size_t length;
    unsigned count = 0;
    for (char *line = strtok(read_file(path, &length), "\n"); line; line = strtok(NULL, "\n"), count++) {
        if (count == MOST) fail("too many expressions");
        expressions[count] = line;
        extensions[count] = &extension;
        ids[count] = count;
        flags[count] = HS_FLAG_MULTILINE;
    }
    hs_database_t *database;
    hs_compile_error_t *error;
    if (hs_compile_ext_multi(expressions, flags, ids, extensions, count, HS_MODE_BLOCK, NULL, &database, &error))
        fail(error->message);
    return database;
}

int main(int count, char **arguments) {
    if (count != 4) fail("usage: hyperscan TEXT EXPRESSIONS MISMATCHES");
    unsigned mismatches = atoi(arguments[3]);
    hs_database_t *database = compile(arguments[2], mismatches);
    hs_scratch_t *scratch = NULL;
    if (hs_alloc_scratch(database, &scratch)) fail("no memory");
    size_t length;
    const char *text = read_file(arguments[1], &length), *end = text + length;
    for (char request[8]; fgets(request, sizeof request, stdin);) {
        size_t ends = 0;
        double began = now();
        // A line end could pass for a mismatch, so with those each record is scanned alone.
        for (const char *from = text, *to; from < end; from = to + 1) {
            to = mismatches ? memchr(from, '\n', end - from) : NULL;
            to = to ? to : end;
            if (hs_scan(database, from, to - from, 0, scratch, count_end, &ends)) fail("the scan failed");
        }
        printf("%zu %f\n", ends, now() - began);
        fflush(stdout);
    }
}
