// With -fexceptions a thread that ends runs its sections' cleanups, and no lock may be released twice.
// flags: -fexceptions
#include "meaning_thread_exit.c"
