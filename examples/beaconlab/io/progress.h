/* Shows how far a long run has come, if standard error is a terminal. */
#ifndef BEACONLAB_IO_PROGRESS_H
#define BEACONLAB_IO_PROGRESS_H

/* Cheap enough for every block. `total` is 0 if not known. Nothing shows in the first second. */
void progress_show(double done, double total, const char *unit);

/* Wipes the line. Call it before writing anything else to the terminal. */
void progress_clear(void);

#endif
