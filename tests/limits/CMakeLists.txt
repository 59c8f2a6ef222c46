minuend_tests(limits)
