minuend_tests(subleq)
