/* Versions of a function for each processor, and for each dimension. */
#pragma once

/* For inner loops: also compiled for AVX-512 and for AVX2, and chosen when the program starts. These pass
 * Lanes in a register and the plain version in memory, so every function that takes or returns Lanes by value
 * must be inlined into the loop. Where the compiler inlines nothing, as at -O0, there is only the plain
 * version. */
#if defined(__x86_64__) && !defined(__clang__) && !defined(__SANITIZE_ADDRESS__) && !defined(__NO_INLINE__)
#define VECTORISED __attribute__((target_clones("arch=x86-64-v4", "arch=x86-64-v3", "default"), flatten))
#else
#define VECTORISED
#endif

/* Calls function(dimension, ...) with the dimension as a constant, so that a plane mesh does no work in z. */
#define WITH_DIMENSION(dimension, function, ...) \
    ((dimension) == 2 ? function(2, __VA_ARGS__) : function(3, __VA_ARGS__))
