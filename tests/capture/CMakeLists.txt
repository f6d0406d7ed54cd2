linetap_test(capture linetap_capture)
