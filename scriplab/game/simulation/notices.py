"""What is said of a game's simulation."""

from scriplab.core.notice import danger, error, note, past_limit, phrase, warning
from scriplab.runs import notices


class Say(notices.Say):
    unknown_start = error("There is no start called {name:brief}. {mend}")
    adapting_with_candidates = error(
        "With several <candidates> the chance of earning depends on wealth, so "
        "<cannot_adapt|there is no single p_u to reply to>. <empty|Remove> `adapt_every`, or set "
        "`candidates` to 1."
    )
    shock_after_the_end = error(
        "<after_the_end|The run ends at round {rounds:,}>. Lower this, or raise `rounds`."
    )
    burn_in_past_the_rounds = error(
        "burn_in ({burn_in:,}) must be less than rounds ({rounds:,}), which includes it. Lower "
        "burn_in or raise rounds."
    )
    too_many_rounds = past_limit("max_rounds", "`rounds`", "Ask for fewer.")
    too_many_samples = past_limit("max_samples", "samples", "Ask for fewer.")
    too_many_candidates = past_limit("max_candidates", "`candidates`", "Ask for fewer.")
    too_many_shocks = past_limit("max_shocks", "The number of shocks", "Ask for fewer.")
    d_star_too_wide = error(
        "Wealth spreads over too many levels to simulate: `d_star` is past the limit {limit} of "
        "{most:,}. Lower `m` or the thresholds."
    )
    replication_too_large = past_limit(
        "max_replication_cells",
        "With {levels:,} levels of wealth, types × levels × samples",
        "Lower samples, or use less money or lower thresholds.",
    )
    simulation_too_large = past_limit(
        "max_simulation_cells",
        "With {levels:,} levels of wealth, types × levels × samples × <replications>",
        "Lower `replications` or samples.",
    )
    wealth_spread_too_far = error(
        "Wealth has spread over {levels:,} levels, too many to keep. Lower samples."
    )
    type_without_agents = error(
        "Among {agents:,} <agents>, too few have type {type:quoted}. Simulate at least "
        "{enough:,}, or raise its <share|fraction>."
    )
    no_whole_dollar = error(
        "`m` × <agents> is {money:g}, which rounds to no dollar at all. Raise `m` or `agents`."
    )

    start_has_crashed = error(
        "The start '{start}' needs thresholds that hold more than the {money:,} dollars, and "
        "these hold {capacity:,.0f}, so the economy has crashed. Lower `m`, or use the start "
        "'random'."
    )
    start_needs_thresholds = error(
        "The start 'extreme' fills agents up to their threshold, and one is unbounded. Give every "
        "type a threshold, or use the start 'random'."
    )
    start_barely_holds = error(
        "The thresholds barely hold the money. Lower `m`, or use the start 'random'."
    )
    wrong_start_rows = error(
        "The number of rows in start is {rows}, but the number of types is {types}. Give one row "
        "of counts per type."
    )
    wrong_start_agents = error(
        "This row counts {counted:,} agents, but the game has {agents:,} of its type. Change the "
        "counts, or the game's agents and fractions."
    )
    start_splits_a_coalition = error(
        "These count agents, so make each a multiple of `coalition_size`."
    )
    wrong_start_money = error(
        "These counts hold {counted:,} dollars, but the game has {money:,}. Change the "
        "counts{other_mend}."
    )
    or_set_money = phrase(", or set `m` to {m}")

    population_rounded = note(
        "The <shares|fractions> or `m` do not give whole numbers at this size, so the run "
        "<rounds_them|uses the rounded agents_per_type and total_money>. `d_star` is for the game "
        "as given.",
        "/game/agents",
    )
    not_settled = warning(
        "Only {settled} of {replications} <replications> came <near|within tolerance of> `d_star` "
        "<early_on|during the burn-in>, so the averages still reflect the start. For long-run "
        "values, raise `rounds`<for_programs| and burn_in, or use the start 'steady_state'>.",
        "/burn_in",
    )
    d_star_does_not_apply = note(
        "`d_star` is the wrong yardstick here, because {causes:| and }. It describes the game "
        "without that<for_programs|, so the distances show the effect and not an error>."
    )
    because_of_churn = phrase("<newcomers_arrive|churn keeps bringing in newcomers>")
    because_of_shocks = phrase("<a_gift_changes|shocks change> the money supply")
    because_of_adapting = phrase("thresholds adapt")
    because_of_candidates = phrase("the poorest candidate serves")
    averages_mix_events = note(
        "The averages<for_programs| and deviation> mix all that happened after the burn-in. For "
        "the course of events, read the trajectory."
    )
    no_deviation = note(
        "<no_gain|deviation is null>: with several <candidates> the chance of earning depends on "
        "wealth, so there is no single <p_u> to reply to.",
        "/candidates",
    )
    money_rose_past_the_crash = danger(
        "`m` rose to {m:.3g}, which is past the crash point. These <agents> keep their "
        "thresholds, and rational ones would stop working. <fill_in|Add> `adapt_every` to see "
        "that.",
        "/adapt_every",
    )
    no_agent_adapted = warning(
        "`adapt_every` is more than `rounds`, so nobody adapted. Lower it.", "/adapt_every"
    )
    agents_adapt_to_noise = warning(
        "`adapt_every` is under 10 <rounds> per <agent>, so <agents> reply to noise, which can "
        "itself cause a crash. <raise_it|Try {enough:,}>.",
        "/adapt_every",
    )
