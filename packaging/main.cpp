#include <iostream>

#include "packaging/reference.hpp"

int main(int count, char** words) {
  using namespace linetap::reference;
  const std::string_view what = count == 2 ? words[1] : "";
  if (what == "rules") {
    std::cout << rule_reference();
  } else if (what == "man") {
    std::cout << manual_page();
  } else if (what == "window-man") {
    std::cout << window_manual_page(std::cin);
  } else if (what == "completion") {
    std::cout << bash_completion();
  } else {
    std::cerr << "Usage: linetap-reference rules|man|window-man|completion\n";
    return 2;
  }
  return std::cout.flush() ? 0 : 2;
}
