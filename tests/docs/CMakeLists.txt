linetap_test(docs)
add_dependencies(test_docs linetap linetap-reference)
target_compile_definitions(test_docs PRIVATE LINETAP_REFERENCE="$<TARGET_FILE:linetap-reference>")
