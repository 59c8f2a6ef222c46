minuend_tests(machines)
