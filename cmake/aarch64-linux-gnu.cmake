# Cross-builds for 64-bit ARM with Debian's gcc-aarch64-linux-gnu.
set(CMAKE_SYSTEM_NAME Linux)
set(CMAKE_SYSTEM_PROCESSOR aarch64)
set(CMAKE_C_COMPILER aarch64-linux-gnu-gcc)
# The kernel needs no libc, so the compiler's check must not ask for one.
set(CMAKE_TRY_COMPILE_TARGET_TYPE STATIC_LIBRARY)
