/* A user's driver claims hardware each time that it is set up, and no driver gives it back. */
#pragma once

void reclaim_drivers_hardware(void);
