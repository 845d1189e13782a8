/* Times asn1c's BASIC-XER on the personnel record; src/foreign.rs has the protocol.
   With --indent after the file, it only prints the record as indented XML. */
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

static PersonnelRecord_t *decode(const char *xml, size_t size) {
    PersonnelRecord_t *record = NULL;
    if (xer_decode(NULL, &asn_DEF_PersonnelRecord, (void **)&record, xml, size).code != RC_OK) exit(1);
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
    FILE *file = count >= 2 ? fopen(arguments[1], "rb") : NULL;
    if (!file) return 2;
    input_size = fread(input, 1, sizeof input, file);
    PersonnelRecord_t *record = decode(input, input_size);
    encode(record);

    static struct output indented;
    if (xer_encode(&asn_DEF_PersonnelRecord, record, XER_F_BASIC, append, &indented).encoded < 0) return 1;
    encode(decode(indented.bytes, indented.size));
    if (count > 2) return fwrite(indented.bytes, 1, indented.size, stdout) != indented.size;

    char job[16];
    int milliseconds;
    while (scanf("%15s %d", job, &milliseconds) == 2) {
        int is_indented = strcmp(job, "decode-indented") == 0;
        int decodes = is_indented || strcmp(job, "decode") == 0;
        const char *xml = is_indented ? indented.bytes : input;
        size_t size = is_indented ? indented.size : input_size;
        double start = now();
        long runs = 0;
        while (now() - start < milliseconds / 1e3) {
            for (int batch = 0; batch < 100; batch++, runs++) {
                if (decodes) {
                    PersonnelRecord_t *decoded = decode(xml, size);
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
