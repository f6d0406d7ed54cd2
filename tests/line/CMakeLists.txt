linetap_test(line)
