#include "machines/description/schema.hpp"

#include "core/numbers.hpp"
#include "machines/description/keys.hpp"

#include <nlohmann/json.hpp>

namespace minuend {
namespace {

/// A file that extends another may leave out keys that are required of the whole.
enum class Completeness { whole, partial };

Json schema_of_map(const std::vector<Key>& keys, Completeness completeness);

/// Editors take 1_000 and 0b11 for strings, so a number may also be a string of that shape.
Json schema_of_number(const Key& key) {
    using enum Key::Type;
    const std::string digits = "(0|[1-9][0-9_]*|0[xX][0-9a-fA-F_]+|0[oO][0-7_]+|0[bB][01_]+)";
    const bool is_signed = key.type != count && key.type != size;
    std::string pattern = (is_signed ? "-?" : "") + digits;
    if (key.type == size) {
        pattern += "( ?(B|KiB|MiB|GiB))?";
        for (const std::string& word : key.choices) {
            pattern += "|" + word;
        }
    } else if (key.type == real) {
        pattern += "(\\.[0-9_]*)?([eE][-+]?[0-9]+)?";
    }
    Json schema = {{"type", {key.type == real ? "number" : "integer", "string", "null"}},
                   {"pattern", "^(" + pattern + ")$"}};
    if (!is_signed) {
        schema["minimum"] = key.min;
    }
    if (key.type == count && key.max != unlimited) {
        schema["maximum"] = key.max;
    }
    return schema;
}

Json schema_of_choice(const Key& key) {
    Json values = Json::array();
    for (const std::string& choice : key.choices) {
        const bool is_number = choice.find_first_not_of("0123456789") == std::string::npos;
        values.push_back(is_number ? Json(parse_unsigned(choice)) : Json(choice));
    }
    values.push_back(nullptr);
    return {{"enum", values}};
}

Json schema_of_value(const Key& key, Completeness completeness) {
    using enum Key::Type;
    switch (key.type) {
    case boolean: return {{"type", Json::array({"boolean", "null"})}};
    case text: return {{"type", {"string", "number", "boolean", "null"}}};
    case choice: return schema_of_choice(key);
    case count: return key.choices.empty() ? schema_of_number(key) : schema_of_choice(key);
    case map: return schema_of_map(key.keys, key.list ? Completeness::whole : completeness);
    case any: return Json::object();
    default: return schema_of_number(key);
    }
}

Json schema_of_map(const std::vector<Key>& keys, Completeness completeness) {
    Json schema = {{"type", Json::array({"object", "null"})}, {"additionalProperties", false}};
    for (const Key& key : keys) {
        Json& property = schema["properties"][key.name];
        property["description"] = key.help + (key.fallback.empty() ? "" : " (default: " + key.fallback + ")");
        if (key.list) {
            property["type"] = Json::array({"array", "null"});
            property["items"] = schema_of_value(key, completeness);
        } else {
            property.update(schema_of_value(key, completeness));
        }
        if (key.required && completeness == Completeness::whole) {
            schema["required"].push_back(key.name);
        }
    }
    return schema;
}

/// The keys of the type that is named; or, if the type is inherited, those of any one type.
template <typename Type>
Json schema_of_component(const std::vector<Type>& types, const std::string& kind, Json& definitions) {
    Json schema = {{"type", Json::array({"object", "null"})}};
    schema["properties"]["type"]["enum"] = names_of(types);
    Json any_type = Json::array();
    for (const Type& type : types) {
        const std::string name = kind + "." + type.name;
        definitions[name] = {{"description", type.summary}};
        definitions[name].update(schema_of_map(keys_of(type), Completeness::partial));
        Json rule;
        rule["if"]["required"] = Json::array({"type"});
        rule["if"]["properties"]["type"]["const"] = type.name;
        rule["then"]["$ref"] = "#/definitions/" + name;
        any_type.push_back(rule["then"]);
        schema["allOf"].push_back(rule);
    }
    schema["if"]["required"] = Json::array({"type"});
    schema["else"]["anyOf"] = any_type;
    return schema;
}

std::string schema_document(const std::string& title, const Json& body) {
    Json schema = {{"$schema", "http://json-schema.org/draft-07/schema#"}, {"title", title}};
    schema.update(body);
    schema["type"] = "object";
    return schema.dump(2) + '\n';
}

} // namespace

std::string json_schema(const std::string& title, const std::vector<Key>& keys) {
    return schema_document(title, schema_of_map(keys, Completeness::whole));
}

std::string description_schema(const Registry& registry) {
    Json schema = schema_of_map(description_keys(registry), Completeness::partial);
    Json definitions;
    schema["properties"]["cpu"].update(schema_of_component(registry.cpus, "cpu", definitions));
    Json& devices = schema["properties"]["devices"];
    devices["type"] = Json::array({"object", "null"});
    devices["additionalProperties"] = schema_of_component(registry.devices, "device", definitions);
    schema["if"]["required"] = Json::array({"extends"});
    schema["else"]["required"] = Json::array({"cpu"});
    schema["definitions"] = definitions;
    return schema_document("Minuend machine description", schema);
}

} // namespace minuend
