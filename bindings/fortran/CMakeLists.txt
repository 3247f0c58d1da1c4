cmake_minimum_required(VERSION 3.21)
project(estavelle VERSION 0.1.0 LANGUAGES Fortran)
include(GNUInstallDirs)

option(ESTAVELLE_PROGRAMS "Build the examples and the test programs" ${PROJECT_IS_TOP_LEVEL})
set(CMAKE_Fortran_MODULE_DIRECTORY ${PROJECT_BINARY_DIR}/modules)
set(installed_modules ${CMAKE_INSTALL_INCLUDEDIR}/estavelle)

add_library(estavelle
  src/estavelle.f90
  src/estavelle_certificates.f90
  src/estavelle_connection.f90
  src/estavelle_control.f90
  src/estavelle_grid.f90
  src/estavelle_mirrors.f90
  src/estavelle_pack.f90
  src/estavelle_session.f90
  src/estavelle_settings.f90
  src/estavelle_unpack.f90
  src/estavelle_values.f90
  src/estavelle_variables.f90
  src/estavelle_zmq.f90)
add_library(estavelle::estavelle ALIAS estavelle)
set_target_properties(estavelle PROPERTIES POSITION_INDEPENDENT_CODE ON)
target_include_directories(estavelle PUBLIC
  $<BUILD_INTERFACE:${CMAKE_Fortran_MODULE_DIRECTORY}> $<INSTALL_INTERFACE:${installed_modules}>)

find_library(ZMQ_LIBRARY NAMES zmq libzmq)
if(NOT ZMQ_LIBRARY)
  message(FATAL_ERROR "libzmq was not found. Install it (libzmq3-dev on Debian), or set ZMQ_LIBRARY.")
endif()
target_link_libraries(estavelle PUBLIC ${ZMQ_LIBRARY})

# A program can have only one module bmif_2_0, so an installed one wins over ours.
find_library(BMIF_LIBRARY bmif)
find_path(BMIF_MODULE_DIR bmif_2_0.mod)
if(BMIF_LIBRARY AND BMIF_MODULE_DIR)
  message(STATUS "Using bmif: ${BMIF_LIBRARY}")
  target_include_directories(estavelle PUBLIC ${BMIF_MODULE_DIR})
  target_link_libraries(estavelle PUBLIC ${BMIF_LIBRARY})
else()
  target_sources(estavelle PRIVATE bmif/src/bmif_2_0.f90)
endif()

install(TARGETS estavelle EXPORT estavelle)
install(DIRECTORY ${CMAKE_Fortran_MODULE_DIRECTORY}/ DESTINATION ${installed_modules})
install(EXPORT estavelle NAMESPACE estavelle:: FILE estavelle-config.cmake
  DESTINATION ${CMAKE_INSTALL_LIBDIR}/cmake/estavelle)

if(ESTAVELLE_PROGRAMS)
  set(CMAKE_Fortran_MODULE_DIRECTORY ${PROJECT_BINARY_DIR}/program-modules)
  link_libraries(estavelle)
  add_executable(storm example/storm.f90)
  add_executable(confined_strip example/confined_strip.f90 example/strip_matrix.f90 example/strip_coupling.f90)
  add_executable(driver test/driver.f90)
endif()
