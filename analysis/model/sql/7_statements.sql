-- The choices of what to say, and of whether to vote with the rest, with one row for each option.

-- Each day, after the standing seers and mediums have reported, players decide one after another
-- whether to change their claim, knowing the changes made before theirs. The logs show the order of
-- the changes, but not when in between a player chose to stay: each such moment is a `draw`.
CREATE OR REPLACE TEMP TABLE claim_options AS
WITH today AS (
    SELECT
        *, if(claim <> was, count(*) FILTER (claim <> was) OVER (PARTITION BY village, day ORDER BY claim_seq), NULL) AS place,
        count(*) FILTER (claim <> was) OVER (PARTITION BY village, day) AS changes
    FROM standing WHERE day >= 1
),
moments AS (
    SELECT
        village, day, draw,
        count(*) FILTER (now = 'seer') AS all_seers,
        count(*) FILTER (now = 'medium') AS all_mediums,
        count(*) FILTER (is_alive AND now = 'seer') AS seers,
        count(*) FILTER (is_alive AND now = 'medium') AS mediums,
        count(*) FILTER (is_alive AND now = 'seer' AND role = 'werewolf') AS wolf_seers,
        count(*) FILTER (is_alive AND now = 'medium' AND role = 'werewolf') AS wolf_mediums,
        count(*) FILTER (now IN ('seer', 'medium') AND role = 'werewolf') AS wolf_fakes,
        count(*) FILTER (is_alive AND now = 'bodyguard') AS bodyguards,
        count(*) FILTER (is_alive AND now IN ('werewolf', 'possessed')) AS confessions
    FROM (SELECT *, if(place <= draw, claim, was) AS now FROM (SELECT *, unnest(range(changes + 1)) AS draw FROM today))
    GROUP BY ALL
),
judged AS (
    SELECT
        today.village, today.day, today.seat,
        count(*) FILTER (species = 'human') AS humans, count(*) FILTER (species = 'werewolf') AS wolves,
        count(*) FILTER (species = 'werewolf' AND first_day = today.day) AS new_wolves
    FROM today
    LEFT JOIN (
        FROM verdicts JOIN (SELECT village, day, seat AS speaker FROM standing WHERE was = 'seer') USING (village, day, speaker)
        WHERE voice = 'seer'
    ) AS heard ON (heard.village, heard.day, target) = (today.village, today.day, today.seat)
    WHERE is_alive
    GROUP BY ALL
),
deciders AS (
    SELECT
        today.*, humans, wolves, new_wolves,
        tally(list(verdict_class(humans, wolves)) OVER (PARTITION BY village, day)) AS tallied,
        CASE
            WHEN role IN ('werewolf', 'possessed')
                THEN [c FOR c IN ['seer', 'medium', 'bodyguard', 'possessed', 'werewolf', 'none'] IF c <> was]
            WHEN was = 'none' THEN [role]
            ELSE ['none']
        END AS changes_open,
        if(list_contains(changes_open, claim), claim, 'stay') AS chosen,
        row_number() OVER (ORDER BY village, day, seat) AS observation
    FROM today JOIN judged USING (village, day, seat)
)
SELECT
    village, day, 'claim' AS kind,
    CASE
        WHEN was <> 'none' THEN 'change_claim'
        WHEN role = 'werewolf' THEN 'wolf_claim'
        ELSE role || '_claim'
    END AS action,
    seat AS actor_seat, 'reported' AS basis, 1.0::DOUBLE AS weight, observation, draw,
    (option = chosen)::DOUBLE / if(place IS NULL, changes + 1, 1) AS possible,
    paper_situation(seers, mediums, if(role = 'werewolf', wolf_seers, 0), if(role = 'werewolf', wolf_mediums, 0), tallied)
        AS paper_situation,
    if(option IN ('seer', 'medium') OR action NOT IN ('seer_claim', 'medium_claim', 'wolf_claim'), option, 'stay') AS paper_choice,
    option, role AS actor, was AS claim,
    least(day, 6) AS talk_day, executions_left,
    least(all_seers, 3) || '-' || least(all_mediums, 3) AS formation,
    least(seers, 3) AS seers, least(mediums, 3) AS mediums,
    if(role = 'werewolf', least(wolf_fakes, 2), 0) AS wolf_fakes,
    least(bodyguards, 1) AS bodyguards, least(confessions, 1) AS confessions,
    CASE WHEN new_wolves > 0 THEN 'accused' WHEN wolves > 0 THEN 'werewolf' WHEN humans > 0 THEN 'human' ELSE 'none' END AS verdicts,
    coalesce(suspicion, 'unknown') AS suspicion, coalesce(credit, '-') AS credit
FROM (SELECT *, unnest(['stay'] || changes_open) AS option FROM deciders WHERE role NOT IN ('villager', 'hamster'))
JOIN moments USING (village, day)
JOIN (SELECT village, day, round, executions_left FROM situations) AS situations USING (village, day)
LEFT JOIN (SELECT village, day + 1 AS day, seat, suspicion, credit FROM boards) USING (village, day, seat)
WHERE place IS NULL OR draw = place - 1;

-- The colour of each fake result, chosen in the morning on the board of the evening before.
CREATE OR REPLACE TEMP TABLE verdict_options AS
WITH fakes AS (
    SELECT village, day - 1 AS day, speaker, target AS seat, voice, species, role,
        row_number() OVER (ORDER BY village, day, speaker, target) AS observation
    FROM verdicts JOIN (SELECT village, day, seat AS speaker, role, claim FROM standing) USING (village, day, speaker)
    WHERE first_day = day AND voice = claim AND role IN ('werewolf', 'possessed')
)
SELECT
    village, day, 'verdict' AS kind, 'fake_verdict' AS action, speaker AS actor_seat, 'reported' AS basis,
    1.0::DOUBLE AS weight, observation, 0 AS draw, seat,
    (option = species)::DOUBLE AS possible, '' AS paper_situation, option AS paper_choice,
    option, fakes.role AS actor, voice, situations.round, executions_left, formation,
    boards.claim, verdicts, suspicion, own.credit, own.wolves_found,
    CASE
        WHEN seat = victim OR holds(killed, seat) THEN 'victim'
        WHEN fakes.role = 'werewolf' AND boards.role = 'werewolf' THEN 'partner'
        ELSE '-'
    END AS knowledge,
    if(boards.claim = voice, 'yes', 'no') AS is_rival,
    boards.role AS true_role
FROM fakes
JOIN days USING (village, day)
JOIN situations USING (village, day)
JOIN boards USING (village, day, seat)
JOIN (SELECT village, day, seat AS speaker, credit, wolves_found FROM boards) AS own USING (village, day, speaker)
CROSS JOIN (VALUES ('human'), ('werewolf')) AS colours (option);

-- Whether each ballot went to the player who was executed. Only recorded games show this.
CREATE OR REPLACE TEMP TABLE vote_options AS
WITH ballots AS (
    SELECT *, row_number() OVER (ORDER BY village, day, actor, target) AS observation
    FROM (FROM deeds WHERE kind = 'vote' QUALIFY revote = max(revote) OVER (PARTITION BY village, day))
)
SELECT
    ballots.village, ballots.day, 'vote' AS kind, 'vote' AS action, ballots.actor AS actor_seat, basis,
    1.0::DOUBLE AS weight, observation, 0 AS draw,
    ((option = 'follow') = (target = executed))::DOUBLE AS possible, '' AS paper_situation, option AS paper_choice,
    option, voter.role AS actor,
    if(voter.role = 'werewolf' AND doomed.role = 'werewolf', 'partner', '-') AS knowledge
FROM ballots
JOIN days USING (village, day)
JOIN seats AS voter ON (voter.village, voter.seat) = (ballots.village, ballots.actor)
JOIN seats AS doomed ON (doomed.village, doomed.seat) = (ballots.village, executed)
CROSS JOIN (VALUES ('follow'), ('stray')) AS ways (option)
WHERE ballots.actor <> executed;

CREATE OR REPLACE TEMP VIEW options AS
SELECT choices.*, fold
FROM (
    FROM target_options
    UNION ALL BY NAME FROM claim_options
    UNION ALL BY NAME FROM verdict_options
    UNION ALL BY NAME FROM vote_options
) AS choices
JOIN fitted_games USING (village);
