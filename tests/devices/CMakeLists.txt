minuend_tests(devices)
