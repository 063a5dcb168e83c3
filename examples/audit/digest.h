#include <stdint.h>

/* The digest that follows `digest` in a chain. It is slow on purpose, and not for real secrets. */
uint64_t extend(uint64_t digest, uint64_t event);
