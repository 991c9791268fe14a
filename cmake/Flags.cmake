include(CheckCCompilerFlag)
include(CheckCSourceCompiles)
include(CheckLibraryExists)

# What every C target of the project is compiled with.
add_library(augkwp_flags INTERFACE)
set(CMAKE_C_STANDARD 17)
set(CMAKE_C_EXTENSIONS OFF)
target_include_directories(augkwp_flags INTERFACE ${PROJECT_SOURCE_DIR}/src)
target_compile_definitions(augkwp_flags INTERFACE _GNU_SOURCE AUGKWP_VERSION="${PROJECT_VERSION}")

set(AUGKWP_WARNINGS -Wall -Wextra -Wshadow)
if(AUGKWP_WERROR)
  list(APPEND AUGKWP_WARNINGS -Werror)
endif()
# None of these changes a result. -ffast-math would, and would break the same bits on any rank count.
target_compile_options(augkwp_flags INTERFACE ${AUGKWP_WARNINGS} -Wpedantic -Wconversion
  -Wno-missing-field-initializers -fno-math-errno -fno-trapping-math
  -ffp-contract=$<IF:$<BOOL:${AUGKWP_CONTRACT}>,fast,off>)

function(add_flag_if_known flag)
  string(MAKE_C_IDENTIFIER "HAS${flag}" known)
  set(CMAKE_REQUIRED_FLAGS -Werror)
  check_c_compiler_flag(${flag} ${known})
  if(${known})
    target_compile_options(augkwp_flags INTERFACE ${flag})
  endif()
endfunction()

# MPICH's MPI_STATUSES_IGNORE is the address 1, which GCC would take for an overrun null pointer.
add_flag_if_known(--param=min-pagesize=0)

# Only inline functions take or return wide vectors, so their calling convention does not matter.
add_flag_if_known(-Wno-psabi)

if(AUGKWP_ARCH)
  add_flag_if_known(-march=${AUGKWP_ARCH})
endif()

if(AUGKWP_VECTORISE)
  target_compile_options(augkwp_flags INTERFACE -fopenmp-simd)
  add_flag_if_known(-mprefer-vector-width=512)
  if(CMAKE_C_COMPILER_ID MATCHES Clang) # it warns of each loop that it leaves scalar
    target_compile_options(augkwp_flags INTERFACE -Wno-pass-failed)
  endif()
  # Peeling for alignment would make the order of a sum depend on an address.
  add_flag_if_known(--param=vect-max-peeling-for-alignment=0)
  check_library_exists(mvec _ZGVdN4v_erfc "" HAS_LIBMVEC)
  if(HAS_LIBMVEC AND CMAKE_C_COMPILER_ID STREQUAL "GNU")
    target_compile_definitions(augkwp_flags INTERFACE AUGKWP_HAVE_LIBMVEC)
    target_link_libraries(augkwp_flags INTERFACE mvec)
  else()
    find_path(SLEEF_INCLUDE_DIR sleef.h)
    find_library(SLEEF_LIBRARY sleef)
    if(SLEEF_INCLUDE_DIR AND SLEEF_LIBRARY AND CMAKE_SYSTEM_PROCESSOR MATCHES "x86_64|aarch64")
      target_compile_definitions(augkwp_flags INTERFACE AUGKWP_HAVE_SLEEF)
      target_include_directories(augkwp_flags SYSTEM INTERFACE ${SLEEF_INCLUDE_DIR})
      target_link_libraries(augkwp_flags INTERFACE ${SLEEF_LIBRARY})
    else()
      message(WARNING "exp and pow will be scalar, and the solver slower. Install SLEEF (libsleef-dev).")
    endif()
  endif()
else()
  target_compile_options(augkwp_flags INTERFACE -fno-tree-vectorize -Wno-unknown-pragmas)
endif()
target_link_libraries(augkwp_flags INTERFACE m)

# GNU libiconv's header hides the C library's if it lies among those of a dependency, as in conda.
set(CMAKE_REQUIRED_INCLUDES ${YAML_INCLUDE_DIRS} ${ZLIB_INCLUDE_DIRS} ${MPI_C_INCLUDE_DIRS})
check_c_source_compiles("#include <iconv.h>\nint main(void) { return iconv_close(0); }" ICONV_IS_IN_LIBC)
unset(CMAKE_REQUIRED_INCLUDES)
if(NOT ICONV_IS_IN_LIBC)
  find_library(ICONV_LIBRARY iconv REQUIRED)
  target_link_libraries(augkwp_flags INTERFACE ${ICONV_LIBRARY})
endif()

if(AUGKWP_SANITISE OR AUGKWP_FUZZ)
  set(sanitisers -fsanitize=address,undefined -fno-sanitize-recover=all -g -O1)
  if(AUGKWP_FUZZ)
    list(APPEND sanitisers -fsanitize=fuzzer-no-link)
  endif()
  target_compile_options(augkwp_flags INTERFACE ${sanitisers})
  target_link_options(augkwp_flags INTERFACE ${sanitisers})
endif()
