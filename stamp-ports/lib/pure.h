/* PURE marks a function that runs uninstrumented inside transactions. It must not write what the
 * section writes, and may not see what the section has written. */
#pragma once

#if defined __ALCC__
#define PURE _Pragma("atomic_pure")
#elif defined PEER_libitm
#define PURE __attribute__((transaction_pure))
#else
#define PURE
#endif
