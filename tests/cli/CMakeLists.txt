linetap_test(cli linetap_formats linetap_capture)
add_dependencies(test_cli linetap)
