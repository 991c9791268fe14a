// What the machine has, in bytes.
#pragma once

#include <stddef.h>

// The memory that the processes of this job can still take together on this node.
size_t memory_available(void);

// The memory limit of a process whose /proc/PID/cgroup reads `membership`, with control groups of
// version 1 or 2 mounted under `root`; or SIZE_MAX.
size_t control_group_limit(const char *membership, const char *root);

// What `ulimit -v` leaves to this process.
size_t memory_allowed(void);

// What this process holds now, and the most that it has held.
size_t memory_resident(void);
size_t memory_peak(void);
