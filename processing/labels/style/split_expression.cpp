#include "processing/labels/style/split_expression.h"

#include "processing/input/styles/view_dependence.h"

#include <qgsexpression.h>
#include <qgsexpressionfunction.h>
#include <qgsexpressionnodeimpl.h>

namespace tl {
namespace {

using Node = QgsExpressionNode;

/// This marks the gap where an input was taken out. It is a Unicode noncharacter, so no text has it.
const QChar kGap(0xfdd0);

struct CannotSplit {};

template <typename Concrete>
const Concrete *as(const Node *node) {
  return dynamic_cast<const Concrete *>(node);
}

QgsExpressionFunction *functionOf(const QgsExpressionNodeFunction &call) {
  return QgsExpression::Functions().at(call.fnIndex());
}

/// Returns whether a function reads nothing but its arguments.
bool isPure(const QgsExpressionNodeFunction &call) {
  static const QSet<QString> kBoundGroups{
      "Aggregates", "Record and Attributes", "Map Layers", "Rasters", "Layout", "Sensors"};
  const QgsExpressionFunction &function = *functionOf(call);
  const QStringList groups = function.groups();
  if (QStringList{"with_variable", "array_foreach", "array_filter"}.contains(function.name()))
    return true;
  return QgsExpression::BuiltinFunctions().contains(function.name()) && !function.usesGeometry(&call) &&
         function.referencedColumns(&call).isEmpty() && !function.isContextual() &&
         !function.name().startsWith("eval") && !function.name().startsWith("rand") &&
         std::none_of(groups.begin(), groups.end(), [](auto &group) { return kBoundGroups.contains(group); });
}

/// This class writes a parsed expression as text again. QGIS's own `dump` rounds numbers and leaves some
/// names unquoted.
class Writer {
public:
  /// If `inputs` is given, each largest part that does not depend on the frame is added to it, and leaves a
  /// gap.
  explicit Writer(QStringList *inputs) : mInputs(inputs) {}

  QString write(const Node *node) {
    if (!mInputs || isLive(node))
      return writeParts(node);
    QString whole = Writer(nullptr).write(node);
    if (isConstant(node))
      return whole;
    *mInputs << whole;
    return kGap;
  }

  /// Returns whether a part must stay an expression: it reads the frame, a local variable, or @value, which
  /// is how QGIS gives a property's own setting.
  bool isLive(const Node *node) const {
    return mentionsView(node->dump()) ||
           node->referencedVariables().intersects(mLocals + QSet<QString>{"value"});
  }

  static bool isConstant(const Node *node) {
    const QList<const Node *> nodes = node->nodes();
    return std::none_of(nodes.begin(), nodes.end(), [](const Node *part) {
      const auto *call = as<QgsExpressionNodeFunction>(part);
      return as<QgsExpressionNodeColumnRef>(part) ||
             (call && (!isPure(*call) || functionOf(*call)->name() == "var"));
    });
  }

private:
  QString operand(const Node *node) {
    const QString text = write(node);
    const bool isCompound = !as<QgsExpressionNodeFunction>(node) && !as<QgsExpressionNodeLiteral>(node) &&
                            !as<QgsExpressionNodeColumnRef>(node) && text != kGap;
    return isCompound ? '(' + text + ')' : text;
  }

  QString list(QgsExpressionNode::NodeList *nodes) {
    QStringList items;
    for (const Node *node : nodes ? nodes->list() : QList<Node *>())
      items << write(node);
    return items.join(", ");
  }

  QString writeCall(const QgsExpressionNodeFunction &call) {
    QString name = functionOf(call)->name();
    const QList<Node *> arguments = call.args() ? call.args()->list() : QList<Node *>();
    const auto *first = as<QgsExpressionNodeLiteral>(arguments.value(0));
    if (name == "var" && first)
      return '@' + first->value().toString();
    if (name.startsWith('$'))
      return name;
    // A field may be chosen by the time or the scale, as with a column for each year. All attributes then
    // become one input.
    if (mInputs && name == "attribute" && (arguments.size() == 1 || !isLive(arguments.front()))) {
      *mInputs << "attributes(" +
                      (arguments.size() == 1 ? QString() : Writer(nullptr).write(arguments.front())) + ')';
      return "map_get(" + QString(kGap) + ", " + write(arguments.back()) + ')';
    }
    if (mInputs && (!isPure(call) || name == "var"))
      throw CannotSplit();
    const QSet<QString> outer = mLocals;
    if (name == "with_variable" && first)
      mLocals << first->value().toString();
    else if (name == "array_foreach" || name == "array_filter")
      mLocals << "element"
              << "counter";
    QString text = name + '(' + list(call.args()) + ')';
    mLocals = outer;
    return text;
  }

  // Each part is written in its own statement, since the order of the inputs is that of their gaps.
  QString writeParts(const Node *node) {
    if (const auto *literal = as<QgsExpressionNodeLiteral>(node))
      return QgsExpression::quotedValue(literal->value());
    if (const auto *column = as<QgsExpressionNodeColumnRef>(node))
      return QgsExpression::quotedColumnRef(column->name());
    if (const auto *call = as<QgsExpressionNodeFunction>(node))
      return writeCall(*call);
    if (const auto *unary = as<QgsExpressionNodeUnaryOperator>(node))
      return unary->text() + ' ' + operand(unary->operand());
    QStringList words;
    if (const auto *binary = as<QgsExpressionNodeBinaryOperator>(node)) {
      words = QStringList{operand(binary->opLeft()), binary->text(), operand(binary->opRight())};
    } else if (const auto *in = as<QgsExpressionNodeInOperator>(node)) {
      words = QStringList{operand(in->node()), in->isNotIn() ? "NOT IN" : "IN", '(' + list(in->list()) + ')'};
    } else if (const auto *index = as<QgsExpressionNodeIndexOperator>(node)) {
      words = QStringList{operand(index->container()), '[' + write(index->index()) + ']'};
    } else if (const auto *choice = as<QgsExpressionNodeCondition>(node)) {
      words << "CASE";
      for (const auto *branch : choice->conditions())
        words << QStringList{"WHEN", write(branch->whenExp()), "THEN", write(branch->thenExp())};
      words << (choice->elseExp() ? "ELSE " + write(choice->elseExp()) + " END" : "END");
#if _QGIS_VERSION_INT >= 32600
    } else if (const auto *range = as<QgsExpressionNodeBetweenOperator>(node); range && !mInputs) {
      words << range->dump();
#endif
    } else {
      throw CannotSplit();
    }
    return words.join(' ');
  }

  QStringList *mInputs;
  QSet<QString> mLocals;
};

} // namespace

SplitExpression::SplitExpression(const QString &expression) {
  const QgsExpression parsed(expression);
  const Node *root = parsed.rootNode();
  if (!root || Writer::isConstant(root)) {
    mPieces << expression;
    return;
  }
  try {
    if (Writer writer(&mInputs); writer.isLive(root))
      mPieces = writer.write(root).split(kGap);
  } catch (const CannotSplit &) {
    mPieces.clear();
  }
  if (mPieces.size() != mInputs.size() + 1) {
    mInputs = QStringList{expression};
    mPieces = QStringList{QString(), QString()};
  } else if (mInputs.isEmpty()) {
    mPieces = QStringList{expression};
  }
}

QString SplitExpression::with(const std::function<QString(int)> &input) const {
  QString text = mPieces.front();
  for (int i = 1; i < mPieces.size(); ++i)
    text += input(i - 1) + mPieces[i];
  return text;
}

} // namespace tl
