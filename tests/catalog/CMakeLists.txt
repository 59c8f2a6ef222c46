minuend_tests(catalog)
