# Builds the native kernel for the jar: cmake -DBUILD_DIR=... -DOUTPUT_DIR=... [-DSTRICT=true] -P this-file
# A missing toolchain is a warning, because the Java kernels do the same job. A compile error is an error.
cmake_minimum_required(VERSION 3.18)

function(build_library platform)
  set(folder "${BUILD_DIR}/${platform}")
  set(library "${OUTPUT_DIR}/libbxor-${platform}.so")
  execute_process(
    COMMAND "${CMAKE_COMMAND}" -S "${CMAKE_CURRENT_LIST_DIR}/../native" -B "${folder}" "-DBXOR_STRICT=${STRICT}" ${ARGN}
    RESULT_VARIABLE failed OUTPUT_QUIET ERROR_VARIABLE errors)
  if(failed)
    file(REMOVE_RECURSE "${folder}" "${library}")
    if(STRICT)
      message(FATAL_ERROR "${errors}")
    endif()
    message("WARNING: no native kernel for ${platform} in this jar: install a C compiler and make to get it.")
    return()
  endif()
  execute_process(COMMAND "${CMAKE_COMMAND}" --build "${folder}" RESULT_VARIABLE failed OUTPUT_QUIET)
  if(failed)
    message(FATAL_ERROR "The native kernel for ${platform} does not compile.")
  endif()
  configure_file("${folder}/libbxor.so" "${library}" COPYONLY)
endfunction()

cmake_host_system_information(RESULT machine QUERY OS_PLATFORM)
if(CMAKE_HOST_SYSTEM_NAME STREQUAL "Linux" AND machine STREQUAL "x86_64")
  build_library("linux-${machine}")
else()
  message("WARNING: there is no native kernel for ${CMAKE_HOST_SYSTEM_NAME} on ${machine}; the Java kernels will run.")
endif()
