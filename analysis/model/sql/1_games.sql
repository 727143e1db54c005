-- The games to learn from, with players as seat numbers. The numbered files run in order and make
-- only temporary tables, so they work on a database that is open for reading.
-- Populations are never pooled. `SET VARIABLE population = 'aiwolf 15'` picks one; otherwise it is
-- people if there are any, and else the largest.

CREATE OR REPLACE TEMP TABLE usable_games AS
SELECT games.*
FROM games
JOIN (
    SELECT village FROM log_players GROUP BY village
    HAVING count(role) = count(*) AND count(*) < 64  -- sets of players are the bits of a BIGINT
) USING (village)
WHERE talk_read AND winner IS NOT NULL;

CREATE OR REPLACE TEMP TABLE fitted_games AS
SELECT *, (row_number() OVER (ORDER BY size, md5(village))) % 5 AS fold
FROM usable_games
WHERE population = coalesce(getvariable('population'), (
    SELECT population FROM usable_games GROUP BY population
    ORDER BY population = 'people' DESC, count(*) DESC, population LIMIT 1
));

CREATE OR REPLACE TEMP MACRO bit_of(seat) AS 1::BIGINT << seat;
CREATE OR REPLACE TEMP MACRO holds(players, seat) AS players & bit_of(seat) <> 0;

-- Gerd, who is attacked before the first vote, is here dead from the start.
CREATE OR REPLACE TEMP TABLE seats AS
SELECT
    village, name, role, fate, fate_basis, players.seq AS seat,
    if(players.last_day < first_vote_day AND role = 'villager', -1, players.last_day) AS last_day
FROM players JOIN fitted_games USING (village);

CREATE OR REPLACE TEMP TABLE deeds AS
SELECT actions.village, day, kind, actors.seat AS actor, targets.seat AS target, basis, revote
FROM actions
JOIN seats AS targets ON targets.village = actions.village AND targets.name = target
LEFT JOIN seats AS actors ON actors.village = actions.village AND actors.name = actor;

-- What is said in a prologue, before the roles are dealt, or in an epilogue does not count.
CREATE OR REPLACE TEMP TABLE statements AS
SELECT
    events.village, day, events.seq, kind, events.role, species,
    speakers.seat AS speaker, targets.seat AS target
FROM events
JOIN seats AS speakers ON speakers.village = events.village AND speakers.name = speaker
LEFT JOIN seats AS targets ON targets.village = events.village AND targets.name = target
WHERE kind IN ('co', 'retract_co', 'divined', 'identified', 'retract_result')
    AND day BETWEEN 1 AND speakers.last_day;

-- One row a day, from the opening day, which has a divination but no vote. A night is quiet if
-- nobody dies in it.
CREATE OR REPLACE TEMP TABLE days AS
SELECT
    village, day,
    day - first_vote_day + 1 AS round,
    day = game.last_day AS is_last,
    count(*) FILTER (role = 'werewolf') AS wolves,
    bool_or(role = 'possessed') AS has_possessed,
    is_last AND winner = 'werewolf' AND sum(if(role = 'werewolf', -1, 1)) FILTER (seats.last_day >= day) > 1
        AS ends_at_night,
    min(seat) FILTER (seats.last_day = -1) AS gerd,
    bit_or(bit_of(seat)) AS everyone,
    coalesce(bit_or(bit_of(seat)) FILTER (seats.last_day >= day), 0) AS alive,
    coalesce(bit_or(bit_of(seat)) FILTER (seats.last_day < day AND fate = 'attacked'), 0) AS killed,
    min(seat) FILTER (seats.last_day = day AND fate = 'executed') AS executed,
    min(seat) FILTER (seats.last_day = day AND fate = 'attacked') AS victim,
    day >= first_vote_day AND victim IS NULL AND NOT is_last
        AND count(*) FILTER (seats.last_day = day AND fate <> 'sudden') < 2 AS is_quiet,
    bool_or(role IN ('bodyguard', 'hamster') AND (seats.last_day > day OR seats.last_day = day AND fate <> 'executed'))
        AS may_be_foiled
FROM (SELECT *, unnest(range(first_vote_day - 1, last_day + 1))::INT AS day FROM fitted_games) AS game
JOIN seats USING (village)
GROUP BY village, day, winner, first_vote_day, game.last_day;
