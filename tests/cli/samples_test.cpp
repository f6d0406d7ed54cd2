#include <filesystem>

#include "tests/support/checks.hpp"
#include "tests/support/process.hpp"

namespace linetap::test {
BOOST_AUTO_TEST_SUITE(samples)

Outcome on_sample(const std::string& command, const std::string& name, Command arguments = {}) {
  arguments.insert(arguments.begin(), {command, source_path("samples/" + name + ".trace")});
  return run(linetap_command(arguments));
}

BOOST_AUTO_TEST_CASE(each_is_labelled_and_only_the_faulty_ones_fail) {
  for (const auto& entry : std::filesystem::directory_iterator(source_path("samples"))) {
    const std::string name = entry.path().stem();
    const bool faulty = name.ends_with("-faulty") || name == "td830-turnaround";
    BOOST_TEST(read_file(entry.path()).starts_with("# Synthetic"), name);
    BOOST_TEST(on_sample("check", name, {"--strict"}).status == (faulty ? 1 : 0), name);
  }
}

BOOST_AUTO_TEST_CASE(a_screen_is_shown_for_a_station_and_a_moment) {
  const auto screen = [](const std::string& station, const std::string& at) {
    return on_sample("render", "td830-forms",
                     {"--view", "screen", "--station", station, "--at", at})
        .out;
  };
  BOOST_TEST(screen("A1", "0.8") == std::string(25, '\n'));  // The form is not yet acknowledged.
  BOOST_TEST(contains(screen("A1", "0.9"), "\n   PART NUMBER\n"));
  BOOST_TEST(contains(screen("A1", "4.5"), "\n   PART NUMBER  7400-N\n"));
  BOOST_TEST(screen("A3", "99") == std::string(24, '\n') + "CLOSING AT 1700\n");
  BOOST_TEST(
      contains(on_sample("render", "td830-forms", {"--view", "paper"}).err, "use --view screen"));
}

BOOST_AUTO_TEST_CASE(a_download_is_recovered_inside_the_folder_whatever_its_name) {
  const Scratch scratch;
  const std::string log = scratch.path("download.ltap");
  const std::string text = "10 PRINT \"HI\"\n20 END\n";
  const Command save =
      linetap_command({"render", log, "--view", "files", "--save", scratch.path("in/out")});
  BOOST_TEST(
      run(linetap_command({"compose", "-", "-d", "ti-763", "-o", "download=../A", "-w", log}), text)
          .status == 0);
  BOOST_TEST(run(linetap_command({"check", log, "--strict"})).status == 0);
  BOOST_TEST(run(save).out == text);
  BOOST_TEST(read_file(scratch.path("in/out/%2E.%2FA")) == text);
  BOOST_TEST(!std::filesystem::exists(scratch.path("in/A")));
  BOOST_TEST(contains(run(save).err, "add --force"));
}

BOOST_AUTO_TEST_CASE(info_counts_for_each_station) {
  // A1 is polled at 0, 1766, 1933, 3505 and 5516 ms, gets two blocks and sends one.
  const std::string info = on_sample("info", "td830-turnaround", {"--format", "json"}).out;
  BOOST_TEST(contains(info, R"({"station":"A1","polls":5,"messages":3,"retries":0,"errors":1,)"));
  BOOST_TEST(contains(info, R"("worst":2.011})"));
}

BOOST_AUTO_TEST_SUITE_END()
}  // namespace linetap::test
