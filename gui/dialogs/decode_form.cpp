#include "gui/dialogs/decode_form.hpp"

#include <fmt/core.h>

#include <QLabel>
#include <QScrollArea>
#include <QTabWidget>

#include "decoders/registry.hpp"
#include "gui/dialogs/fields.hpp"
#include "gui/document/wording.hpp"
#include "gui/plain_text.hpp"
#include "gui/theme.hpp"

namespace linetap::gui {
namespace {

QStringList choices_of(const Option& option) {
  if (option.type == OptionType::flag) return {"on", "off"};
  return to_qt(option.choices).split(',');
}

QFormLayout& add_scrolling_page(QTabWidget& tabs, const QString& title) {
  auto* area = new QScrollArea;
  area->setWidgetResizable(true);
  area->setFrameShape(QFrame::NoFrame);
  area->setWidget(new QWidget);
  tabs.addTab(area, title);
  return *new QFormLayout(area->widget());
}

void add_explanation(QFormLayout& form, std::string_view text) {
  QLabel* label = plain_label(nullptr);
  label->setText(to_qt(text));
  label->setWordWrap(true);
  label->setAlignment(Qt::AlignTop);
  label->setFont(Theme(label->palette(), label->font()).small_font);
  label->setForegroundRole(QPalette::PlaceholderText);
  form.addRow("", label);
}

}  // namespace

DecodeForm::DecodeForm(QFormLayout& form, const DecodeSetup& current)
    : discipline_(add_choice(form, "Discipline", {})), tabs_(new QTabWidget) {
  for (const Discipline* discipline : all_disciplines()) {
    discipline_->addItem(to_qt(discipline->name) + "  —  " + to_qt(discipline->title),
                         to_qt(discipline->name));
  }
  discipline_->setCurrentIndex(discipline_->findData(to_qt(current.discipline().name)));
  tabs_->setMinimumHeight(11 * tabs_->fontMetrics().height());
  form.addRow(tabs_);
  build(current);
  QObject::connect(discipline_, &QComboBox::currentIndexChanged, tabs_, [this, current](int index) {
    const Discipline& chosen = *all_disciplines()[static_cast<std::size_t>(index)];
    build(&chosen == &current.discipline() ? current : DecodeSetup(chosen, {}));
  });
}

void DecodeForm::on_change(const std::function<void()>& watcher) {
  QObject::connect(discipline_, &QComboBox::currentIndexChanged, tabs_, watcher);
}

void DecodeForm::build(const DecodeSetup& setup) {
  readers_.clear();
  while (tabs_->count() > 0) delete tabs_->widget(0);
  QFormLayout& options = add_scrolling_page(*tabs_, "Options");
  for (const Option* option : setup.discipline().options) {
    add_option(options, *option, setup);
    add_explanation(options, option->description);
  }
  QFormLayout& rules = add_scrolling_page(*tabs_, "Rules");
  for (const Rule* rule : rules_of(setup.discipline())) {
    add_choice_of(rules, "rule." + std::string(rule->name), {"off", "info", "warning", "error"},
                  to_qt(name_of(rule->severity)), setup);
    add_explanation(rules, rule->description);
  }
}

void DecodeForm::add_choice_of(QFormLayout& form, const std::string& key,
                               const QStringList& choices, const QString& usual,
                               const DecodeSetup& setup) {
  QComboBox* box = add_choice(
      form, to_qt(key), QStringList(usual.isEmpty() ? "default" : "default: " + usual) + choices);
  if (const auto given = setup.values().find(key); given != setup.values().end()) {
    // A flag has other spellings than the two that are offered.
    if (box->findText(to_qt(given->second), Qt::MatchFixedString) < 0)
      box->addItem(to_qt(given->second));
    box->setCurrentIndex(box->findText(to_qt(given->second), Qt::MatchFixedString));
  }
  readers_.emplace_back([key, box](std::vector<std::string>& options) {
    if (box->currentIndex() > 0) options.push_back(key + "=" + text_of(box));
  });
}

void DecodeForm::add_option(QFormLayout& form, const Option& option, const DecodeSetup& setup) {
  const std::string key(option.name);
  if (option.type == OptionType::choice || option.type == OptionType::flag) {
    return add_choice_of(form, key, choices_of(option), to_qt(option.default_value), setup);
  }
  if (option.type == OptionType::list) {
    auto* grid = new QGridLayout;
    std::vector<QCheckBox*> boxes;
    for (const QString& choice : choices_of(option)) {
      QCheckBox* box = boxes.emplace_back(new QCheckBox(choice));
      box->setObjectName(choice);
      box->setChecked(setup.listed(option, choice.toStdString()));
      grid->addWidget(box, grid->count() / 3, grid->count() % 3);
    }
    form.addRow(to_qt(key), grid);
    readers_.emplace_back([key, boxes](std::vector<std::string>& options) {
      QStringList ticked;
      for (const QCheckBox* box : boxes) {
        if (box->isChecked()) ticked += box->objectName();
      }
      if (!ticked.isEmpty()) options.push_back(key + "=" + ticked.join(',').toStdString());
    });
  } else if (const std::string prefix(family_prefix(option)); !prefix.empty()) {
    QLineEdit* line = add_line(form, to_qt(key), "XXXX=VALUE in hex, parted by spaces");
    for (const auto& [member, value] : setup.family(option))
      line->insert(to_qt(fmt::format("{:04X}={:02X} ", member, value)));
    readers_.emplace_back([prefix, line](std::vector<std::string>& options) {
      const std::string text = text_of(line);
      for (const std::string_view member : split(text, ' '))
        options.push_back(prefix + std::string(member));
    });
  } else {
    QLineEdit* line = add_line(form, to_qt(key), to_qt(describe_values(option)));
    if (setup.given(option)) line->setText(to_qt(setup.text(option)));
    readers_.emplace_back([key, line](std::vector<std::string>& options) {
      if (!text_of(line).empty()) options.push_back(key + "=" + text_of(line));
    });
  }
}

DecodeRequest DecodeForm::request() const {
  DecodeRequest request{discipline_->currentData().toString().toStdString(), {}, true};
  for (const auto& reader : readers_) reader(request.options);
  request.resolve();
  return request;
}

}  // namespace linetap::gui
