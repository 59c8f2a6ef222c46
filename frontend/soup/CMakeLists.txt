minuend_library(soup USES minuend::cli minuend::tape minuend::terminal minuend::window)
minuend_commands(soup soup)

if(MINUEND_MPI)
  find_package(MPI COMPONENTS C)
endif()
if(MINUEND_MPI AND MPI_C_FOUND)
  # The library is opened only under a launcher, so that no other command needs it or waits for it.
  list(GET MPI_C_LIBRARIES 0 mpi_library)
  file(REAL_PATH ${mpi_library} mpi_library)
  string(REGEX REPLACE "(\\.so\\.[0-9]+)[.0-9]*$" "\\1" mpi_library ${mpi_library})
  target_link_libraries(minuend_soup PRIVATE ${CMAKE_DL_LIBS})
  target_include_directories(minuend_soup SYSTEM PRIVATE ${MPI_C_INCLUDE_DIRS})
  target_compile_definitions(minuend_soup PRIVATE MINUEND_MPI_LIBRARY="${mpi_library}" OMPI_SKIP_MPICXX
                                                  MPICH_SKIP_MPICXX)
  set_property(GLOBAL PROPERTY minuend_mpiexec ${MPIEXEC_EXECUTABLE})
endif()
