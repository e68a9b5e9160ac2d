# Built only where gRPC is installed. Installing it later changes this list, so CMake runs again.
file(GLOB watched CONFIGURE_DEPENDS /usr/include/grpc/grpc.h /usr/include/protobuf-c/protobuf-c.h
     /usr/bin/protoc-c)
find_library(GRPC_LIBRARY grpc)
find_library(GPR_LIBRARY gpr)
find_library(PROTOBUF_C_LIBRARY protobuf-c)
find_program(PROTOC_C protoc-c)
if(NOT (GRPC_LIBRARY AND GPR_LIBRARY AND PROTOBUF_C_LIBRARY AND PROTOC_C))
  message(STATUS "Without gRPC and protobuf-c, the driver saleae-logic2 is left out")
  return()
endif()

set(generated ${PROJECT_BINARY_DIR}/logic2-messages)
file(MAKE_DIRECTORY ${generated})
add_custom_command(
  OUTPUT ${generated}/logic2.pb-c.c ${generated}/logic2.pb-c.h
  COMMAND ${PROTOC_C} --c_out=${generated} logic2.proto
  DEPENDS logic2.proto
  WORKING_DIRECTORY ${CMAKE_CURRENT_SOURCE_DIR}
  VERBATIM)
add_helper_program(panelrig-logic2 . panelrig_bench ${GRPC_LIBRARY} ${GPR_LIBRARY}
                   ${PROTOBUF_C_LIBRARY})
target_sources(panelrig-logic2 PRIVATE ${generated}/logic2.pb-c.c)
target_include_directories(panelrig-logic2 SYSTEM PRIVATE ${generated})
add_dependencies(panelrig panelrig-logic2)
