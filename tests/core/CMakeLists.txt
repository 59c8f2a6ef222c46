minuend_tests(core)
