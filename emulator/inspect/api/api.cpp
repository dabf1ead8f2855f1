#include "emulator/inspect/api/api.hpp"

#include <algorithm>

#include <boost/json/serialize.hpp>
#include <fmt/core.h>

#include "base/embedded.hpp"
#include "base/encoding.hpp"
#include "emulator/devices/registry.hpp"
#include "emulator/inspect/api/command.hpp"
#include "emulator/inspect/api/json_node.hpp"
#include "emulator/inspect/api/program_state.hpp"
#include "emulator/inspect/api/state.hpp"
#include "emulator/reports/trace_formats.hpp"
#include "emulator/scenario/yaml_writer.hpp"

namespace si2emu {
std::span<const EmbeddedFile> web_files();
}

namespace si2emu::inspect {
namespace {

namespace json = boost::json;

constexpr std::size_t max_events_in_a_piece = 400;

Response json_response(json::object object) {
  return {.body = [object = std::move(object)] { return json::serialize(object) + "\n"; }};
}

Response bad_request(const InputError& error) {
  const Diagnostic& first = error.diagnostics().front();
  return Response::refusal(400,
                           first.hint.empty() ? first.message : first.message + "; " + first.hint);
}

json::object outcome_as_json(const Outcome& outcome) {
  json::array results;
  for (const StepResult& step : outcome.results) {
    json::object result;
    json::object values;
    for (const steps::Reading& reading : step.readings) {
      std::visit([&](const auto& value) { values[reading.name] = value; }, reading.value);
    }
    if (!values.empty()) result["values"] = std::move(values);
    if (step.received) {
      const drivers::Message& message = step.received->message;
      result = data_of(message.data, *step.records);
      result.erase("length");
      result["code"] = step.received->code;
      if (message.station) result["from"] = *message.station;
    }
    results.push_back(std::move(result));
  }
  if (outcome.failure) results.push_back(json::object{{"error", trim(render(*outcome.failure))}});
  json::object answer{{"ok", !outcome.failure}, {"results", std::move(results)}};
  if (outcome.results_left_out > 0) answer["results_left_out"] = outcome.results_left_out;
  return answer;
}

json::object outcome_as_text(const Outcome& outcome) {
  std::string text;
  for (const StepResult& step : outcome.results) {
    for (const steps::Reading& reading : step.readings)
      text += reading.name + ": " + reading.shown + "\n";
    if (step.received) text += step.received_in_words + "\n";
  }
  if (outcome.failure) text += "failed: " + render(*outcome.failure);
  return {{"ok", !outcome.failure}, {"text", escape_controls(text)}};
}

std::optional<std::uint64_t> since_of(const Request& request) {
  if (!request.query.contains("since")) return std::nullopt;
  const auto since = parse_unsigned(request.parameter("since"));
  if (!since) throw InputError("'since' takes the number of an event");
  return since;
}

std::vector<line::Event> events_since(const line::Trace& trace, std::uint64_t since,
                                      std::size_t most) {
  std::vector<line::Event> newer;
  const auto events = trace.events();
  for (std::size_t left = events.size(); left > 0 && newer.size() < most; --left) {
    const line::Event& event = events[left - 1];
    if (event.number <= since) break;
    newer.push_back(event);
  }
  std::ranges::reverse(newer);
  return newer;
}

// Where one client of the event stream has got to.
struct Subscription {
  Request request;
  std::optional<std::uint64_t> last_event;
  std::uint64_t version = 0;
  // Only the server's thread touches these two.
  std::string last_state;
  line::IdleFolder idle_folder;

  std::string format(const std::vector<line::Event>& events, std::uint64_t skipped,
                     const json::object& state) {
    const std::string style = request.parameter("text");
    std::string text = skipped == 0 ? ""
                                    : fmt::format("event: skipped\ndata: ({} left out)\n\n",
                                                  count_of(skipped, "event"));
    const auto add = [&](const std::string& data) {
      text += "event: trace\ndata: " + data + "\n\n";
    };
    for (const line::Event& event : events) {
      if (style.empty()) {
        add(reports::event_as_json(event));
      } else {
        idle_folder.add(event, [&](const line::Event& shown) {
          add(format_event(shown, {style == "colour"}));
        });
      }
    }
    if (std::string now = json::serialize(state); !state.empty() && now != last_state) {
      last_state = std::move(now);
      text += "event: state\ndata: " + last_state + "\n\n";
    }
    return text;
  }
};

class Api : public std::enable_shared_from_this<Api> {
 public:
  Api(Guard guard, const bench::Setup& setup, ports::EventLoop& bench_loop,
      std::weak_ptr<Inspector> inspector)
      : guard_(std::move(guard)),
        setup_(setup),
        bench_loop_(bench_loop),
        inspector_(std::move(inspector)) {}

  Cancel handle(const Request& request, const Respond& respond) {
    try {
      return route(request, respond);
    } catch (const InputError& error) {
      respond(bad_request(error));
    } catch (const std::bad_alloc&) {
      respond(Response::refusal(503, "there is not enough memory for this request"));
    }
    return {};
  }

 private:
  using Query = Response (*)(Inspector&, const Request&);

  Cancel route(const Request& request, const Respond& respond) {
    static const std::map<std::string, Query> queries{
        {"/v1/state", get_state}, {"/v1/trace", get_trace},      {"/v1/memory", get_memory},
        {"/v1/db1", get_db1},     {"/v1/program", get_program},  {"/v1/block", get_block},
        {"/v1/xref", get_xref},   {"/v1/scenario", get_scenario}};
    const std::string& path = request.path;
    const auto file = std::ranges::find_if(web_files(), [&](const EmbeddedFile& f) {
      return path == "/" ? f.name == "index.html" : path == "/" + std::string(f.name);
    });
    const bool is_file = file != web_files().end();
    const bool is_post = path == "/v1/steps" || path == "/v1/command" || path == "/v1/reset";

    // A browser sends no token for a page's scripts and styles, which hold no secrets.
    if (std::optional<Response> refusal = guard_.check(request, !is_file || path == "/")) {
      respond(std::move(*refusal));
    } else if (!is_file && !is_post && !queries.contains(path) && path != "/v1/events") {
      respond(Response::refusal(404, "there is no " + in_quotes(path)));
    } else if (is_post ? request.method != "POST"
                       : request.method != "GET" && request.method != "HEAD") {
      Response wrong_method =
          Response::refusal(405, path + (is_post ? " takes POST" : " takes GET"));
      wrong_method.allow = is_post ? "POST" : "GET, HEAD";
      respond(std::move(wrong_method));
    } else if (is_file) {
      const char* type = file->name.ends_with(".js")    ? "javascript"
                         : file->name.ends_with(".css") ? "css"
                                                        : "html";
      respond(
          Response::of(std::string(file->content), fmt::format("text/{}; charset=utf-8", type)));
    } else if (path == "/v1/steps") {
      return run_json(request.body, respond);
    } else if (path == "/v1/command") {
      return run_command(Command::parse(request.body), respond);
    } else if (path == "/v1/events") {
      stream(std::make_shared<Subscription>(Subscription{request, since_of(request)}), respond);
    } else {
      const Query query = is_post ? post_reset : queries.at(path);
      on_bench(respond, [=](Inspector& inspector) { respond(query(inspector, request)); });
    }
    return {};
  }

  void on_bench(const Respond& respond, std::function<void(Inspector&)> task) const {
    bench_loop_.post([inspector = inspector_, respond, task = std::move(task)] {
      try {
        const auto alive = inspector.lock();
        if (!alive) return;
        alive->live().on_request();
        task(*alive);
      } catch (const InputError& error) {
        respond(bad_request(error));
      }
    });
  }

  Cancel run(const Node& list, json::object (*format)(const Outcome&),
             const Respond& respond) const {
    if (!list.is_list()) throw InputError("expected a JSON array of steps");
    const auto steps = std::make_shared<const std::vector<steps::Step>>(
        parse_steps(list, steps::StepScope{.setup = setup_,
                                           .kinds = devices::step_kinds(),
                                           .may_read_files = false,
                                           .keeps_text = true}));
    on_bench(respond, [=](Inspector& inspector) {
      inspector.run(steps, [=](Outcome outcome) {
        respond({.body = [format, outcome = std::move(outcome)] {
          return json::serialize(format(outcome)) + "\n";
        }});
      });
    });
    return [self = shared_from_this(), steps, respond] {
      self->on_bench(respond, [steps](Inspector& inspector) { inspector.abort(steps); });
    };
  }

  Cancel run_json(const std::string& body, const Respond& respond) const {
    try {
      return run(parse_json(body), outcome_as_json, respond);
    } catch (const InputError& error) {
      const Diagnostic& first = error.diagnostics().front();
      throw InputError(first.message, hint_for_json(first.hint));
    }
  }

  Cancel run_command(const Command& command, const Respond& respond) const {
    if (command.view == nullptr && command.help.empty())
      return run(command.steps, outcome_as_text, respond);
    on_bench(respond, [=](Inspector& inspector) {
      inspector.live().act();
      const std::string text =
          command.view == nullptr ? command.help
                                  : command.view->show({inspector, command.plc, command.arguments});
      respond(json_response({{"ok", true}, {"text", escape_controls(text)}}));
    });
    return {};
  }

  // The client asks for each piece, so one that is slow gets fewer, and nothing piles up.
  void stream(const std::shared_ptr<Subscription>& subscription, const Respond& respond) {
    on_bench(respond, [self = shared_from_this(), subscription, respond](Inspector& inspector) {
      if (subscription->version == 0)
        full_state(inspector, subscription->request);  // To refuse it early.
      inspector.await_change(subscription->version, [=, &inspector] {
        Response piece = next_piece(inspector, subscription);
        piece.more = [self, subscription](const Respond& again) {
          self->stream(subscription, again);
        };
        respond(std::move(piece));
      });
    });
  }

  static Response next_piece(Inspector& inspector,
                             const std::shared_ptr<Subscription>& subscription) {
    const line::Trace& trace = inspector.bench().trace();
    const std::uint64_t newest = trace.events().empty() ? 0 : trace.events().back().number;
    const std::uint64_t since = std::min(subscription->last_event.value_or(newest), newest);
    subscription->last_event = newest;
    subscription->version = inspector.version();
    std::vector<line::Event> events = events_since(trace, since, max_events_in_a_piece);
    const std::uint64_t skipped = newest - since - events.size();
    json::object state = subscription->request.query.contains("text")
                             ? json::object()
                             : full_state(inspector, subscription->request);
    return {.type = "text/event-stream",
            .body = [subscription, skipped, events = std::move(events), state = std::move(state)] {
              return subscription->format(events, skipped, state);
            }};
  }

  static json::object full_state(Inspector& inspector, const Request& request) {
    json::object state = state_of(inspector, inspector.plc_named(request.parameter("plc")));
    if (request.query.contains("area") && !inspector.bench().units().empty()) {
      state["memory"] =
          memory_of(inspector.unit(request.parameter("plc")), request.parameter("area"));
    }
    if (!request.parameter("block").empty()) {
      state["status"] = status_of(inspector.unit(request.parameter("plc")),
                                  request.parameter("block"), inspector.bench().now());
    }
    return state;
  }

  static Response get_state(Inspector& inspector, const Request& request) {
    if (request.query.contains("area")) {
      if (Response memory = get_memory(inspector, request); memory.status != 200) return memory;
    }
    return json_response(full_state(inspector, request));
  }

  static Response get_memory(Inspector& inspector, const Request& request) {
    unit::Unit& unit = inspector.unit(request.parameter("plc"));
    json::object memory = memory_of(unit, request.parameter("area"));
    const std::optional<plc::BlockId> block = plc::BlockId::parse(request.parameter("area"));
    if (block && !unit.plc().blocks().exists(*block))
      return Response::refusal(404, block->name() + " does not exist");
    return json_response(std::move(memory));
  }

  static Response get_db1(Inspector& inspector, const Request& request) {
    return json_response(db1_of(inspector.unit(request.parameter("plc"))));
  }

  static Response get_program(Inspector& inspector, const Request& request) {
    return json_response(program_of(inspector.unit(request.parameter("plc"))));
  }

  static Response get_block(Inspector& inspector, const Request& request) {
    return json_response(
        listing_of(inspector.unit(request.parameter("plc")), request.parameter("name")));
  }

  static Response get_xref(Inspector& inspector, const Request& request) {
    return json_response(
        uses_of(inspector.unit(request.parameter("plc")), request.parameter("operand")));
  }

  static Response get_trace(Inspector& inspector, const Request& request) {
    const std::uint64_t since = since_of(request).value_or(0);
    return {.body = [since, events = events_since(inspector.bench().trace(), since,
                                                  line::Trace::max_events)] {
      std::vector<std::string> items;
      items.reserve(events.size());
      for (const line::Event& event : events) items.push_back(reports::event_as_json(event));
      return fmt::format("{{\"next\":{},\"events\":[{}]}}\n",
                         events.empty() ? since : events.back().number, join(items, ","));
    }};
  }

  static Response get_scenario(Inspector& inspector, const Request& /*request*/) {
    const Recorder& recorder = inspector.recorder();
    const std::string note =
        recorder.is_full()
            ? fmt::format("# Only the first {} steps were kept.\n", Recorder::max_steps)
            : "";
    const std::string command = recorder.is_for_app()
                                    ? "# si2emu run FILE --stop-app -- APP {port}\n"
                                    : "# si2emu run FILE\n";
    return {.type = "application/yaml", .body = [command, note, document = recorder.as_scenario()] {
              return command + note + scenario::write_yaml(document);
            }};
  }

  static Response post_reset(Inspector& inspector, const Request& /*request*/) {
    inspector.reset();
    return json_response({{"ok", true}});
  }

  const Guard guard_;
  const bench::Setup& setup_;
  ports::EventLoop& bench_loop_;
  std::weak_ptr<Inspector> inspector_;
};

}  // namespace

Response Response::refusal(int status, std::string_view message) {
  Response response = json_response({{"ok", false}, {"error", escape_controls(message)}});
  response.status = status;
  return response;
}

Handler make_api(Guard guard, const bench::Setup& setup, ports::EventLoop& bench_loop,
                 std::weak_ptr<Inspector> inspector) {
  return
      [api = std::make_shared<Api>(std::move(guard), setup, bench_loop, std::move(inspector))](
          const Request& request, const Respond& respond) { return api->handle(request, respond); };
}

}  // namespace si2emu::inspect
