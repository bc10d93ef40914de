"""How the words of a command line are sorted, and how help is laid out."""

import difflib
import re
import shlex
from typing import Any

from typer.core import TyperCommand, TyperGroup

# Anything else that starts with a minus is a value: a southern declination, a year BC, or a formula.
_OPTION = re.compile(r"--[A-Za-z][A-Za-z-]+(=.*)?|-[A-Za-z]+", re.DOTALL)


class Command(TyperCommand):
    def parse_args(self, ctx: Any, args: list[str]) -> list[str]:
        options, values = self._sorted(args)
        arguments = self._of_kind(ctx, "argument")
        known = {name for x in self._of_kind(ctx, "option") for name in (*x.opts, *x.secondary_opts)}
        for name in (option[0].partition("=")[0] for option in options):
            if name not in known:
                close = difflib.get_close_matches(f"--{name.lstrip('-').lower()}", known, 1, 0.7)
                ctx.fail(f"there is no option {name}" + "".join(f"; did you mean {x}?" for x in close))
        words = [word for option in options for word in option]
        extra = values[len(arguments) :] if all(x.nargs == 1 for x in arguments) else []
        if extra and not {*words} & {*ctx.help_option_names}:
            ctx.fail(f"too many arguments: {shlex.join(extra)}. Put quotes round a value with spaces in it")
        return super().parse_args(ctx, [*words, "--", *values])

    def _sorted(self, args: list[str]) -> tuple[list[list[str]], list[str]]:
        """The options, each with its value, and the other words."""
        valued = {
            name
            for x in self.params
            if x.param_type_name == "option" and not getattr(x, "is_flag", False)
            for name in x.opts
        }
        options: list[list[str]] = []
        values, rest = [], list(args)
        while rest and (word := rest.pop(0)) != "--":
            if not _OPTION.fullmatch(word):
                values.append(word)
            elif word not in valued:
                options.append([word])
            elif not rest or (rest[0].startswith("--") and _OPTION.fullmatch(rest[0])):
                raise ValueError(f"{word} needs a value after it")
            else:
                value = rest.pop(0)
                # The shell parts a site that is pasted from a map, as in --at 32.78, -96.80.
                while value.endswith(",") and rest and not _OPTION.fullmatch(rest[0]):
                    value += f" {rest.pop(0)}"
                options.append([word, value])
        return options, values + rest

    def _of_kind(self, ctx: Any, kind: str) -> list[Any]:
        return [x for x in self.get_params(ctx) if x.param_type_name == kind]

    def collect_usage_pieces(self, ctx: Any) -> list[str]:
        needed = [f"{x.opts[0]} {x.metavar}" for x in self._of_kind(ctx, "option") if x.required]
        return [*map(_name, self._of_kind(ctx, "argument")), *needed, "[OPTIONS]"]

    def format_options(self, ctx: Any, formatter: Any) -> None:
        arguments = [(_name(x), x.help) for x in self._of_kind(ctx, "argument")]
        options = [x.get_help_record(ctx) for x in self._of_kind(ctx, "option")]
        for title, rows in (("Arguments", arguments), ("Options", options)):
            if rows:
                with formatter.section(title):
                    formatter.write_dl(rows, col_max=min(26, formatter.width // 3))


def _name(argument: Any) -> str:
    return str(argument.metavar or argument.name.upper())


class Group(TyperGroup):
    def list_commands(self, ctx: Any) -> list[str]:
        return sorted(self.commands)

    def resolve_command(self, ctx: Any, args: list[str]) -> Any:
        if args[0] == "help":
            if not args[1:]:
                print(ctx.get_help())
                ctx.exit()
            args = [*args[1:], "--help"]
        if args[0] not in self.commands:
            inner = {
                name: f"{outer} {name}"
                for outer, group in self.commands.items()
                for name in getattr(group, "commands", ())
            }
            close = difflib.get_close_matches(args[0].lower(), [*self.commands, *inner], 1)
            choice = f"choose one of {', '.join(self.list_commands(ctx))}"
            advice = f"did you mean {inner.get(close[0], close[0])}?" if close else choice
            ctx.fail(f"there is no command {args[0]!r}; {advice}")
        return super().resolve_command(ctx, args)

    def format_commands(self, ctx: Any, formatter: Any) -> None:
        """Each command's first sentence, wrapped and never cut short."""
        helps = ((name, self.commands[name].help or "") for name in self.list_commands(ctx))
        with formatter.section("Commands"):
            formatter.write_dl([(name, re.split(r"(?<=\.)\s", text)[0]) for name, text in helps])
