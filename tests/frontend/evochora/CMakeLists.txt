minuend_tests(evochora_run)
