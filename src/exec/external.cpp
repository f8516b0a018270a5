#include "exec/external.hpp"

#include <algorithm>
#include <memory>
#include <set>

#include "base/descriptor.hpp"
#include "base/real.hpp"
#include "base/refuse.hpp"
#include "base/text.hpp"
#include "exec/input_copy.hpp"

namespace nadir {
namespace {

/// 7926690 may have been printed as 7.92669e+06, so its last zeros do not count.
int digits_printed(double x) {
  std::string text = number_text(x);
  if (text.find_first_of(".e") == std::string::npos) text.erase(text.find_last_not_of('0') + 1);
  return significant_digits(text);
}

using Failure = ExternalCommand::Failure;

/// If this many runs fail before any succeeds, and two more for each variable, the fault is more
/// likely in the command than in the points.
constexpr std::size_t most_opening_failures = 10;

/// A program that fails one run in ten by chance then loses one point in ten thousand.
constexpr int most_retries = 3;

bool has_nan(std::span<const double> x) {
  return std::ranges::any_of(x, [](double one) { return std::isnan(one); });
}

std::string with_errors(const std::string& command, const Finished& finished) {
  std::string detail = fmt::format(" (the command was: {})", printable(command, 200));
  const std::string_view errors = trimmed(finished.errors);
  if (errors.empty()) return detail;
  return detail + "; its stderr ends: " +
         printable(errors.substr(errors.size() - std::min<std::size_t>(errors.size(), 500)), 500);
}

std::optional<Failure> failure_in(const Finished& end) {
  constexpr int not_executable = 126;  // as the shell reports them
  constexpr int not_found = 127;
  if (end.how == Finished::How::not_started)
    return Failure{"could not start: " + system_message(end.code), Failure::Cause::the_system};
  if (end.how == Finished::How::killed_by_signal)
    return Failure{fmt::format("was killed by signal {}", end.code)};
  if (end.code == 0) return std::nullopt;
  return Failure{fmt::format("ended with exit status {}", end.code),
                 end.code == not_executable || end.code == not_found
                     ? Failure::Cause::no_such_program
                     : Failure::Cause::the_point};
}

}  // namespace

ExternalCommand::ExternalCommand(Recipe recipe, Settings settings)
    : recipe_(std::move(recipe)), settings_(std::move(settings)) {
  if (!recipe_.input) return;
  if (!has(placeholders_in(recipe_.command), input_placeholder))
    refuse(
        "the command needs {{input}} where the filled-in template goes, as in --exec './model "
        "{{input}}'");
  if (has(names(), input_placeholder))
    refuse("{{input}} is the path of the filled-in template, so no parameter can have that name");
}

Names ExternalCommand::names() const {
  Names all = settings_.variables;
  all.insert(all.end(), settings_.parameters.begin(), settings_.parameters.end());
  return all;
}

ExternalCommand::Values ExternalCommand::with_parameters(Values x) const {
  x.insert(x.end(), parameters_.begin(), parameters_.end());
  return x;
}

ExternalCommand::Known ExternalCommand::failed(Failure failure) const {
  return {Values(settings_.outputs.size(), not_a_number), std::move(failure)};
}

void ExternalCommand::use_cache(const std::string& path) {
  const bool is_bare = settings_.outputs == Names{std::string(last_line_output)};
  cache_.emplace(path, names(), recipe_.identity(),
                 is_bare ? RunCache::Layout::last_line : RunCache::Layout::named);
  cache_has_a_success_ = std::ranges::any_of(cache_->runs(), [&](const auto& run) {
    return run.second.find_all(settings_.outputs).has_value();
  });
}

void ExternalCommand::set_parameters(std::span<const double> values) {
  parameters_.assign(values.begin(), values.end());
  known_.clear();
}

void ExternalCommand::begin_solve() {
  ++solve_;
  runs_ = failures_ = 0;
  retries_ = 0;
}

bool ExternalCommand::remembers(std::span<const double> x) const {
  const auto found = has_nan(x) ? known_.end() : known_.find({x.begin(), x.end()});
  return found != known_.end() && found->second.solve == solve_;
}

double ExternalCommand::precision() const { return std::max(eps, std::pow(10.0, -digits_)); }

ExternalCommand::Values ExternalCommand::outputs(std::span<const double> x) {
  if (has_nan(x)) return failed({}).outputs;
  const Values point(x.begin(), x.end());
  run({&point, 1});
  for (int k = 0; k < most_retries && deserves_a_retry(point); ++k) {
    known_.erase(point);
    ++retries_;
    run({&point, 1});
  }
  const auto found = known_.find(point);
  if (found == known_.end())
    throw interrupt_requested ? Stop(interrupted_verdict) : Stop(timeout_verdict, last_words_);
  Known& known = found->second;
  if (known.solve == solve_) return known.outputs;
  if (known.failure) skip_or_stop(*known.failure);
  known.solve = solve_;
  ++runs_;
  for (const double value : known.outputs) digits_ = std::max(digits_, digits_printed(value));
  return known.outputs;
}

bool ExternalCommand::deserves_a_retry(const Values& x) const {
  const auto found = settings_.on_failure == OnFailure::retry ? known_.find(x) : known_.end();
  if (found == known_.end() || found->second.solve >= 0) return false;
  const std::optional<Failure>& failure = found->second.failure;
  return failure && failure->cause == Failure::Cause::the_point;
}

void ExternalCommand::skip_or_stop(const Failure& failure) {
  const auto stop = [&](const std::string& more) {
    return Stop({Status::command_failed, "the command "}, failure.text + more);
  };
  const bool has_never_worked = failures_ == runs_;
  if (failure.cause == Failure::Cause::the_system ||
      (failure.cause == Failure::Cause::no_such_program && has_never_worked))
    throw stop("");
  if (settings_.on_failure == OnFailure::stop)
    throw stop("; if it fails only at some points, add --on-failure skip, or retry if by chance");
  if (has_never_worked && runs_ + 1 >= most_opening_failures + 2 * settings_.variables.size())
    throw stop(fmt::format(
        "; all {} runs have failed, so check the command, or give --from a point where it works",
        runs_ + 1));
  ++failures_;
  last_failure_ = failure.text;
}

std::optional<std::string> ExternalCommand::skipped() const {
  if (failures_ == 0) return std::nullopt;
  return fmt::format("skipped {} of {}; in the last of them the command {}{}", failures_,
                     counted(runs_, "run"), last_failure_,
                     settings_.on_failure == OnFailure::skip
                         ? "; if it fails by chance, use --on-failure retry"
                         : "");
}

void ExternalCommand::prepare(std::span<const Values> points) {
  if (settings_.jobs > 1 && !Deadline::has_passed()) run(points);
}

bool ExternalCommand::recall(const Values& x) {
  if (known_.contains(x)) return true;
  if (!cache_) return false;
  const auto kept = cache_->runs().find(with_parameters(x));
  if (kept == cache_->runs().end()) return false;
  if (std::optional<Values> values = kept->second.find_all(settings_.outputs)) {
    known_[x] = {std::move(*values)};
    return true;
  }
  // A failure is run again unless it is to be skipped, and also if nothing has ever worked, since
  // the program may have been mended.
  if (settings_.on_failure != OnFailure::skip || !cache_has_a_success_) return false;
  known_[x] = failed({"had failed before, as the cache records"});
  return true;
}

void ExternalCommand::run(std::span<const Values> points) {
  std::set<Values> started;
  const auto ends_the_solve = [&](const Values& x) {
    const auto found = known_.find(x);
    return settings_.on_failure == OnFailure::stop && found != known_.end() &&
           found->second.failure;
  };
  run_processes(settings_.jobs, [&]() -> std::optional<Launch> {
    if (std::ranges::any_of(started, ends_the_solve)) return std::nullopt;
    for (; !points.empty(); points = points.subspan(1)) {
      const Values& x = points.front();
      if (!has_nan(x) && !recall(x) && started.insert(x).second) return launch_at(x);
    }
    return std::nullopt;
  });
}

Launch ExternalCommand::launch_at(const Values& x) {
  Names placeholders = names();
  Names texts;
  for (const double value : with_parameters(x)) texts.push_back(number_text(value));
  std::shared_ptr<InputCopy> copy;
  std::string setting;  // The copy will be gone when a message is read, so that gives its values.
  if (recipe_.input) {
    copy = std::make_shared<InputCopy>(recipe_.input->path,
                                       filled_in(recipe_.input->text, placeholders, texts));
    for (std::size_t i = 0; i < x.size(); ++i)
      setting += fmt::format("{}{} = {}", i == 0 ? " at " : ", ", placeholders[i], texts[i]);
    placeholders.emplace_back(input_placeholder);
    texts.push_back(copy->path());
  }
  const std::string command = filled_in(recipe_.command, placeholders, texts);
  const auto reader = std::make_shared<OutputReader>(settings_.outputs);
  // The command's own process group is in the background, where touching the terminal stops it.
  return {{"/bin/sh", "-c", "trap '' TTOU TTIN; " + command},
          {},
          [reader](std::string_view piece) { reader->read(piece); },
          [this, x, command, setting, reader, copy](const Finished& end) {
            record(x, setting + with_errors(command, end), end, *reader);
          }};
}

void ExternalCommand::record(const Values& x, const std::string& circumstances, const Finished& end,
                             OutputReader& reader) {
  if (end.how == Finished::How::interrupted || end.how == Finished::How::timed_out) {
    last_words_ = circumstances;
    return;
  }
  std::optional<Failure> failure = failure_in(end);
  const Printed printed = failure ? Printed() : reader.finish();
  const std::optional<Values> values = printed.find_all(settings_.outputs);
  if (!values && !failure) failure = {reader.complaint()};
  if (failure) failure->text += circumstances;
  known_[x] = values ? Known{*values} : failed(*failure);
  // A run that lacks one output may still serve a formula of the others.
  const bool is_worth_keeping =
      values || (cache_ && cache_->keeps_names() && !printed.named.empty()) ||
      (settings_.on_failure == OnFailure::skip && failure->cause != Failure::Cause::the_system);
  if (cache_ && is_worth_keeping) cache_->add(with_parameters(x), printed);
}

}  // namespace nadir
