#!/bin/sh
# Use the image's quicker kernels where it has them and the processor can run them.
if [ "$NUMBA_CPU_NAME" = generic ] && [ -e /var/cache/scriplab/x86-64-v3 ] &&
    /lib64/ld-linux-x86-64.so.2 --help 2>/dev/null | grep -q 'x86-64-v3 (supported'; then
    export NUMBA_CPU_NAME=x86-64-v3 NUMBA_CPU_FEATURES=
fi
exec "$@"
