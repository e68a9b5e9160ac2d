/* Answers the host's requests. */
#pragma once

#include "rig-fw/link/frame.h"

/* For a driver's power_down, outside any program. */
#define SHUT_DOWN_DEADLINE_MS 2000

/* The reply's payload lasts until the next call. */
struct link_frame request_answer(const struct link_frame *request);
