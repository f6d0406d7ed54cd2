linetap_test(session linetap_session)
