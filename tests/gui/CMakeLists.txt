find_package(Qt6 6.4 REQUIRED COMPONENTS Widgets Test)

linetap_test(gui linetap_gui Qt6::Test)
add_dependencies(test_gui linetap-gui)
