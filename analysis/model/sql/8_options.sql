-- The choices of a colour and of whether to vote with the rest, and then all choices in one view.

-- The colour of each fake result, chosen in the morning on the board of the evening before.
CREATE OR REPLACE TEMP TABLE verdict_options AS
WITH fakes AS (
    SELECT village, day - 1 AS day, speaker, target AS seat, voice, species, role,
        row_number() OVER (ORDER BY village, day, speaker, target) AS observation
    FROM verdicts JOIN (SELECT village, day, seat AS speaker, role, claim FROM standing) USING (village, day, speaker)
    WHERE first_day = day AND voice = claim AND role IN ('werewolf', 'possessed')
),
believed AS (
    SELECT observation, grade(sum(worlds_with(seat, named, pool, worlds, worlds_each)), sum(worlds)) AS grade
    FROM fakes JOIN stories USING (village, day)
    WHERE holds(seer | medium, speaker)
    GROUP BY observation
)
SELECT
    village, day, 'verdict' AS kind, 'fake_verdict' AS action, speaker AS actor_seat, 'reported' AS basis,
    1.0::DOUBLE AS weight, observation, seat,
    option = species AS possible, '' AS paper_situation, option AS paper_choice,
    option, fakes.role AS actor, voice, situations.round, formation,
    boards.claim, verdicts, own.wolves_found,
    if(is_alive, coalesce(believed.grade, 'unknown'), '-') AS suspicion_if_true,
    CASE
        WHEN seat = victim OR holds(killed, seat) THEN 'victim'
        WHEN fakes.role = 'werewolf' AND boards.role = 'werewolf' THEN 'partner'
        ELSE '-'
    END AS knowledge,
    if(boards.claim = voice, 'yes', 'no') AS is_rival
FROM fakes
JOIN days USING (village, day)
JOIN situations USING (village, day)
JOIN boards USING (village, day, seat)
JOIN (SELECT village, day, seat AS speaker, wolves_found FROM boards) AS own USING (village, day, speaker)
LEFT JOIN believed USING (observation)
CROSS JOIN (VALUES ('human'), ('werewolf')) AS colours (option);

-- Whether each recorded ballot went to the player who was executed. Declared ballots are left out,
-- as those who dissent declare more often.
CREATE OR REPLACE TEMP TABLE vote_options AS
WITH ballots AS (
    SELECT *, row_number() OVER (ORDER BY village, day, actor, target) AS observation
    FROM (FROM deeds WHERE kind = 'vote' AND basis = 'recorded' QUALIFY revote = max(revote) OVER (PARTITION BY village, day))
)
SELECT
    ballots.village, ballots.day, 'vote' AS kind, 'vote' AS action, ballots.actor AS actor_seat, basis,
    1.0::DOUBLE AS weight, observation,
    (option = 'follow') = (target = executed) AS possible, '' AS paper_situation, option AS paper_choice,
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
