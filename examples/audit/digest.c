#include "digest.h"

uint64_t extend(uint64_t digest, uint64_t event)
{
    for (int round = 0; round < 2000; round++)
        digest = (digest ^ digest >> 31 ^ event) * 0x9e3779b97f4a7c15;
    return digest;
}
