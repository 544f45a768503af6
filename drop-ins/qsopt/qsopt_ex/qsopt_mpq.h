/* Clients include this part of the interface by name. */
#include "QSopt_ex.h"
