minuend_tests(evochora)
