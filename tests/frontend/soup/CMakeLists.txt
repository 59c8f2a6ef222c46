minuend_tests(soup)

get_property(mpiexec GLOBAL PROPERTY minuend_mpiexec)
if(mpiexec)
  target_compile_definitions(soup_tests PRIVATE MINUEND_MPIEXEC="${mpiexec}")
endif()
