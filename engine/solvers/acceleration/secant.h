/* Remembers pairs (cause, effect) of a nearly linear map, and gives the combination of causes whose effect
 * is closest to a new one. It supplies first guesses, and Anderson acceleration. All is collective. */
#pragma once

typedef struct Secant Secant;

/* Vectors have size doubles on this rank. When capacity pairs are known, the next starts afresh. */
Secant *secant_new(int size, int capacity);
void secant_free(Secant *self);
void secant_forget(Secant *self);
void secant_add(Secant *self, const double *cause, const double *effect);

/* Takes the closest combination of effects from effect, and the same one of causes from cause. Returns how
 * many pairs there are. */
int secant_cancel(Secant *self, double *cause, double *effect);
