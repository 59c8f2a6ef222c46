minuend_tests(xusto)
