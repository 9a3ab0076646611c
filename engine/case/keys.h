#pragma once

#include "case/schema.h"

/* [case] and [parameters] */
void case_declare_keys(Schema *schema);
