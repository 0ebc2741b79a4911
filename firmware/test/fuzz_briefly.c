/* Runs the fuzz target on seeded random scripts, for a quick test with any compiler. */
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>

#define SCRIPTS 5000

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

int main(void)
{
    uint8_t script[1000];
    srand(1);
    for (int count = 0; count < SCRIPTS; count++) {
        for (size_t i = 0; i < sizeof script; i++)
            script[i] = (uint8_t)rand();
        LLVMFuzzerTestOneInput(script, sizeof script);
    }
    printf("%d random scripts broke no rule\n", SCRIPTS);
    return 0;
}
