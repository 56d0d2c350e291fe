#include "processing/output/rows/packed_spans.h"

#include "processing/qgis/messages.h"

namespace tl {
namespace {

/// Each letter holds five bits, the lowest first. A letter of the second half says that more follow.
constexpr std::string_view kDigits = "0123456789ABCDEFGHIJKLMNOPQRSTUVabcdefghijklmnopqrstuvwxyzWXYZ_~";
/// The parentheses keep a spreadsheet from seeing a number, and show whether the text was cut.
constexpr char kFirst = '(', kLast = ')';

void appendNumber(std::string &text, std::uint64_t number) {
  for (; number >= 32; number /= 32)
    text += kDigits[32 + number % 32];
  text += kDigits[number];
}

/// Returns the next number, or a negative one if there is none.
Time takeNumber(std::string_view &text) {
  static const auto kValues = [] {
    std::array<int, 256> values{};
    values.fill(-1);
    for (std::size_t digit = 0; digit < kDigits.size(); ++digit)
      values[std::uint8_t(kDigits[digit])] = int(digit);
    return values;
  }();
  for (Time number = 0, unit = 1; !text.empty() && unit < Time(UINT32_MAX); unit *= 32) {
    const int digit = kValues[std::uint8_t(text.front())];
    text.remove_prefix(1);
    number += unit * (digit % 32);
    if (digit < 32)
      return digit < 0 ? -1 : number;
  }
  return -1;
}

} // namespace

QString spansText(const SpanSet &spans) {
  QStringList texts;
  for (const Span span : spans)
    texts << secondsText(span.start) + ".." + secondsText(span.end);
  return texts.join(' ');
}

std::optional<SpanSet> spansIn(const QString &text) {
  std::vector<Span> spans;
  for (const QString &item : text.split(' ', Qt::SkipEmptyParts)) {
    bool hasStart = false;
    bool hasEnd = false;
    const double start = item.section("..", 0, 0).toDouble(&hasStart);
    const double end = item.section("..", 1).toDouble(&hasEnd);
    if (!hasStart || !hasEnd || !(std::abs(start) < 1e12 && start <= end && end < 1e12))
      return std::nullopt;
    spans.push_back({fromSeconds(start), fromSeconds(end)});
  }
  return merged(spans);
}

QStringList packedOverlaps(const Instance &instance, int conflict, int longest) {
  constexpr std::size_t kLongestItem = 24;
  std::vector<Overlap> overlaps(instance.overlapsOf(conflict).begin(), instance.overlapsOf(conflict).end());
  std::ranges::sort(overlaps, {}, [](const Overlap &o) { return std::uint64_t(o.from) << 32U | o.to; });
  const auto first = instance.presencesIn(instance.conflicts()[conflict].a);
  const auto second = instance.presencesIn(instance.conflicts()[conflict].b);
  QStringList texts;
  for (auto overlap = overlaps.begin(); overlap != overlaps.end();) {
    std::string text(1, kFirst);
    for (Overlap last; overlap != overlaps.end() && text.size() + kLongestItem < std::size_t(longest);
         last = *overlap++) {
      appendNumber(text, instance.presences()[first[overlap->a]].place);
      appendNumber(text, instance.presences()[second[overlap->b]].place);
      const bool isSameSpan = overlap->from == last.from && overlap->to == last.to;
      appendNumber(text, isSameSpan ? 0 : overlap->to - overlap->from);
      if (!isSameSpan)
        appendNumber(text, overlap->from - last.from);
    }
    texts << QString::fromLatin1((text += kLast).c_str());
  }
  return texts;
}

bool unpackOverlaps(const QByteArray &text, const LabelConflict &whole, std::vector<LabelConflict> &found) {
  if (text.size() < 2 || text.front() != kFirst || text.back() != kLast)
    return false;
  std::string_view rest(text.constData() + 1, text.size() - 2);
  for (Span span{whole.span.start, whole.span.start}; !rest.empty();) {
    const Time placeA = takeNumber(rest);
    const Time placeB = takeNumber(rest);
    const Time length = takeNumber(rest);
    const Time later = length == 0 ? 0 : takeNumber(rest);
    if (std::min({placeA, placeB, length, later}) < 0 || std::max(placeA, placeB) > INT_MAX)
      return false;
    if (length > 0)
      span = {span.start + later, span.start + later + length};
    found.push_back({whole.labelA, whole.labelB, span.intersection(whole.span), int(placeA), int(placeB)});
  }
  return true;
}

} // namespace tl
