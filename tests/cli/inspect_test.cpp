#include <boost/property_tree/json_parser.hpp>
#include <filesystem>

#include "tests/support/checks.hpp"
#include "tests/support/process.hpp"

namespace linetap::test {
BOOST_AUTO_TEST_SUITE(inspect)

constexpr std::string_view early_poll =
    "line baud=1200 framing=8N1\n"
    "discipline td830 reg.0088=20\n"
    "0   H 84 41 B1 F0 05\n"
    "95  T 84\n"
    "140 H 84 41 B1 F0 05\n";

Outcome linetap(const Command& arguments, std::string_view input = early_poll) {
  return run(linetap_command(arguments), input);
}

boost::property_tree::ptree parse_json(std::string_view text) {
  std::istringstream stream{std::string(text)};
  boost::property_tree::ptree tree;
  boost::property_tree::read_json(stream, tree);
  return tree;
}

BOOST_AUTO_TEST_CASE(decode_prints_json_lines_with_the_public_names) {
  const Outcome outcome = linetap({"decode", "-", "--format", "jsonl"});
  BOOST_TEST(outcome.status == 0);
  const auto lines = split(outcome.out, '\n');
  BOOST_REQUIRE_EQUAL(lines.size(), 4U);

  const auto frame = parse_json(lines[0]);
  for (const auto& [key, value] : {std::pair{"type", "frame"},
                                   {"time", "0.0"},
                                   {"side", "host"},
                                   {"inferred", "false"},
                                   {"kind", "poll"},
                                   {"station", "A1"},
                                   {"bytes", "8441b1f005"},
                                   {"text", ""},
                                   {"summary", "Poll A1"}}) {
    BOOST_TEST(frame.get<std::string>(key) == value);
  }
  BOOST_TEST(frame.get<double>("end") == 50 / 1200.0, boost::test_tools::tolerance(1e-6));

  const auto finding = parse_json(lines[3]);
  BOOST_TEST(finding.get<std::string>("rule") == "td830.turnaround");
  BOOST_TEST(finding.get<std::string>("severity") == "error");
  BOOST_TEST(finding.get<std::string>("time") == "0.14");
  BOOST_TEST(finding.get<std::string>("limit") == "0.128");
  BOOST_TEST(finding.get<double>("measured") == 0.0367, boost::test_tools::tolerance(1e-2));
}

BOOST_AUTO_TEST_CASE(check_exits_by_what_it_found) {
  BOOST_TEST(linetap({"check", "-"}).status == 1);
  BOOST_TEST(linetap({"check", "-", "-o", "rule.td830.turnaround=warning"}).status == 0);
  BOOST_TEST(linetap({"check", "-", "--strict", "-o", "rule.td830.turnaround=warning"}).status ==
             1);

  const auto report = parse_json(linetap({"check", "-", "--format", "json"}).out);
  BOOST_TEST(report.get<int>("errors") == 1);
  std::map<std::string, std::string> verdicts;
  for (const auto& [unused, rule] : report.get_child("rules")) {
    verdicts[rule.get<std::string>("rule")] = rule.get<std::string>("verdict");
  }
  BOOST_TEST(verdicts["td830.turnaround"] == "broken");
  BOOST_TEST(verdicts["td830.parity"] == "held");
  BOOST_TEST(verdicts["td830.rts-hold"] == "not-checkable");
  BOOST_TEST(verdicts["td830.block-check"] == "not-exercised");
}

BOOST_AUTO_TEST_CASE(captured_bytes_stay_text) {
  const std::string hostile = "0 H \"=1+1\" 1B \"[2J\" 9B\n100 note \"\\x1B[31m\"\n";
  for (const auto* format : {"text", "jsonl", "csv"}) {
    const Outcome outcome = linetap({"decode", "-", "-v", "--format", format}, hostile);
    BOOST_TEST(outcome.status == 0);
    BOOST_TEST(printable(outcome.out, "\n") == outcome.out);
  }
  BOOST_TEST(contains(linetap({"decode", "-", "--format", "csv"}, hostile).out, ",\"'=1+1[2J\","));
}

BOOST_AUTO_TEST_CASE(convert_remembers_the_discipline_and_spares_existing_files) {
  const Scratch scratch;
  const std::string log = scratch.path("a b é.ltap");
  BOOST_TEST(linetap({"convert", "-", log, "-o", "retries=5"}).status == 0);
  const auto info = parse_json(linetap({"info", log, "--format", "json"}).out);
  BOOST_TEST(info.get<std::string>("discipline") == "td830");
  BOOST_TEST(info.get<int>("options.retries") == 5);
  BOOST_TEST(info.get<int>("characters") == 11);

  const Outcome again = linetap({"convert", "-", log});
  BOOST_TEST(again.status == 2);
  BOOST_TEST(contains(again.err, "--force"));
  BOOST_TEST(linetap({"convert", log, "-", "--to", "raw", "--side", "terminal"}).out == "\x84");
}

BOOST_AUTO_TEST_CASE(bad_usage_exits_2_and_names_the_cure) {
  const std::pair<Command, std::string_view> cases[] = {
      {{"dekode"}, "did you mean 'decode'"},
      {{"decode"}, "linetap decode --help"},
      {{"decode", "-", "--baud", "fast"}, "--baud: 'fast' is not a baud rate"},
      {{"decode", "-", "--format", "xml"}, "text, jsonl, csv"},
      {{"decode", "/no/such/file"}, "/no/such/file"},
      {{"disciplines", "td803"}, "did you mean 'td830'"},
  };
  for (const auto& [arguments, advice] : cases) {
    const Outcome outcome = linetap(arguments);
    BOOST_TEST(outcome.status == 2);
    BOOST_TEST(outcome.out == "");
    BOOST_TEST(contains(outcome.err, advice));
  }
}

BOOST_AUTO_TEST_CASE(a_failed_write_is_an_error) {
  Process process(linetap_command({"disciplines"}), {.output = "/dev/full"});
  const Outcome outcome = process.wait();
  BOOST_TEST(outcome.status == 2);
  BOOST_TEST(contains(outcome.err, "No space left"));
}

BOOST_AUTO_TEST_CASE(every_command_has_an_example) {
  const std::string help = linetap({"--help"}).out;
  std::size_t commands = 0;
  const std::string list = help.substr(help.find("Commands:\n"));
  for (const auto line : split(std::string_view(list).substr(0, list.find("\n\n")), '\n')) {
    if (line == "Commands:") continue;
    const std::string name(line.substr(0, line.find(' ')));
    BOOST_TEST(contains(linetap({name, "--help"}).out, "Examples:\n  linetap " + name));
    ++commands;
  }
  BOOST_TEST(commands >= 5U);
}

BOOST_AUTO_TEST_CASE(help_is_also_a_command_and_a_mistyped_option_gets_a_suggestion) {
  BOOST_TEST(linetap({"help"}).out == linetap({"--help"}).out);
  BOOST_TEST(contains(linetap({"help", "decode"}).out, "--filter"));
  BOOST_TEST(contains(linetap({"decode", "-", "--fromat", "csv"}).err, "did you mean '--format'?"));
}

BOOST_AUTO_TEST_CASE(a_side_that_one_wire_does_not_tell_is_not_converted_to_nothing) {
  const Outcome outcome = linetap({"convert", "-", "-", "--to", "raw", "--side", "host"}, "0 ? 41");
  BOOST_TEST(outcome.status == 2);
  BOOST_TEST(contains(outcome.err, "--side unknown"));
}

BOOST_AUTO_TEST_CASE(diff_shows_a_difference_that_is_only_damage) {
  const Scratch scratch;
  const Outcome outcome =
      linetap({"diff", "-", scratch.write("b.trace", "0 H 41 42?")}, "0 H 41 42");
  BOOST_TEST(contains(outcome.out, "41 42?"));
}

BOOST_AUTO_TEST_SUITE_END()
}  // namespace linetap::test
