minuend_tests(run)
