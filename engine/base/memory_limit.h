/* How much memory this process may use. */
#pragma once

/* The least of the machine's memory and the caps on this process, in bytes. */
double limit_memory(void);
