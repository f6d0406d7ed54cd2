find_library(MODBUS_LIBRARY modbus REQUIRED)

linetap_test(cli linetap_session linetap_capture ${MODBUS_LIBRARY})
add_dependencies(test_cli linetap)
