/* Where the stand-in instruments listen. */
#pragma once

#include "host/base/error.h"

/* A socket that does not block, on a free port of 127.0.0.1; or -1. */
int loopback_listen(GError **error);
int loopback_port(int listener);
