/* Times asn1c's BASIC-XER on the personnel record; src/foreign.rs has the protocol. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

#include "PersonnelRecord.h"

static char input[4096];
static size_t input_size;

struct output {
    char bytes[4096];
    size_t size;
};

static int append(const void *bytes, size_t size, void *to) {
    struct output *output = to;
    if (size > sizeof output->bytes - output->size) return -1;
    memcpy(output->bytes + output->size, bytes, size);
    output->size += size;
    return 0;
}

static PersonnelRecord_t *decode(void) {
    PersonnelRecord_t *record = NULL;
    if (xer_decode(NULL, &asn_DEF_PersonnelRecord, (void **)&record, input, input_size).code != RC_OK) exit(1);
    return record;
}

static void encode(PersonnelRecord_t *record) {
    struct output *output = malloc(sizeof *output);
    output->size = 0;
    xer_encode(&asn_DEF_PersonnelRecord, record, XER_F_CANONICAL, append, output);
    if (output->size != input_size) exit(1);
    free(output);
}

static double now(void) {
    struct timespec time;
    clock_gettime(CLOCK_MONOTONIC, &time);
    return time.tv_sec + time.tv_nsec / 1e9;
}

int main(int count, char **arguments) {
    FILE *file = count == 2 ? fopen(arguments[1], "rb") : NULL;
    if (!file) return 2;
    input_size = fread(input, 1, sizeof input, file);
    PersonnelRecord_t *record = decode();
    encode(record);

    char job[16];
    int milliseconds;
    while (scanf("%15s %d", job, &milliseconds) == 2) {
        int decodes = strcmp(job, "decode") == 0;
        double start = now();
        long runs = 0;
        while (now() - start < milliseconds / 1e3) {
            for (int batch = 0; batch < 100; batch++, runs++) {
                if (decodes) {
                    PersonnelRecord_t *decoded = decode();
                    ASN_STRUCT_FREE(asn_DEF_PersonnelRecord, decoded);
                } else {
                    encode(record);
                }
            }
        }
        printf("%.12f\n", (now() - start) / runs);
        fflush(stdout);
    }
    return 0;
}
