/* Precompiled, since reading these is a third of the work on a usual file. */
#include <glib.h>
#include <inttypes.h>
#include <json.h>
#include <math.h>
#include <sqlite3.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>
