linetap_test(formats linetap_formats)
