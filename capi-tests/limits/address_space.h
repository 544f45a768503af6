/* A cap on the address space of the test program. */
#ifndef ADDRESS_SPACE_H
#define ADDRESS_SPACE_H

#include <stddef.h>

#ifdef __cplusplus
extern "C" {
#endif

/* Leaves the process what it has, and `room` bytes more. */
void cap_address_space(size_t room);
void lift_the_cap(void);

#ifdef __cplusplus
}
#endif

#endif
