/* A peer for `cargo xtask interop`, linked with what asn1c generates. PDU is the descriptor of the
 * type. The protocol is described in xtask/src/interop/peer.rs. */

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include <asn_application.h>

extern asn_TYPE_descriptor_t PDU;

static int put_hex(const void *bytes, size_t size, void *stream) {
    for (size_t i = 0; i < size; i++) fprintf(stream, "%02x", ((const unsigned char *)bytes)[i]);
    return 0;
}

/* Replaces hexadecimal digits with the octets that they spell, and counts those. */
static size_t unhex(char *digits) {
    size_t size = strlen(digits) / 2;
    for (size_t i = 0; i < size; i++) {
        char pair[] = {digits[2 * i], digits[2 * i + 1], 0};
        digits[i] = (char)strtol(pair, NULL, 16);
    }
    return size;
}

static void encode(const char *rules, void *value) {
    char *digits = NULL;
    size_t size = 0;
    FILE *stream = open_memstream(&digits, &size);
    asn_enc_rval_t result = strcmp(rules, "xer") == 0
        ? xer_encode(&PDU, value, XER_F_BASIC, put_hex, stream)
        : der_encode(&PDU, value, put_hex, stream);
    fclose(stream);
    if (result.encoded < 0) {
        printf("error cannot encode %s\n", result.failed_type ? result.failed_type->name : "");
    } else {
        printf("ok %s\n", digits);
    }
    free(digits);
}

int main(void) {
    char *line = NULL;
    size_t capacity = 0;
    while (getline(&line, &capacity, stdin) > 0) {
        char *input = line;
        const char *source = strsep(&input, " "), *target = strsep(&input, " ");
        if (!input) return EXIT_FAILURE;
        size_t size = unhex(input);
        void *value = NULL;
        asn_dec_rval_t result = strcmp(source, "xer") == 0
            ? xer_decode(NULL, &PDU, &value, input, size)
            : ber_decode(NULL, &PDU, &value, input, size);
        if (result.code == RC_OK) {
            encode(target, value);
        } else {
            printf("error cannot decode after %zu bytes\n", result.consumed);
        }
        ASN_STRUCT_FREE(PDU, value);
        fflush(stdout);
    }
    free(line);
    return EXIT_SUCCESS;
}
