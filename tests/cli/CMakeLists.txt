linetap_test(cli linetap_formats)
add_dependencies(test_cli linetap)
