-- What anybody could work out each evening. Its twin in Python is sim/agents/human/worlds.py.
-- A world names the true seer, the true medium and the werewolves. It is possible if the true results
-- hold, the attacked are human, whoever else has posed as seer or medium is a werewolf or the
-- possessed, and the game is not yet over. No true role is read here.

CREATE OR REPLACE TEMP MACRO choose(n, k) AS
    CASE WHEN k BETWEEN 0 AND n THEN round(exp(lgamma(n + 1) - lgamma(k + 1) - lgamma(n - k + 1))) ELSE 0 END;

-- A story is a true seer, a true medium and a possessed among the fakes; each may be nobody (0).
-- It makes some players werewolves, and leaves the rest of the pack to be found in a pool.
CREATE OR REPLACE TEMP TABLE stories AS
WITH tellers AS (
    SELECT village, day, claim, bit_of(seat) AS who, whites, blacks FROM claimants
    UNION ALL
    SELECT village, day, unnest(['seer', 'medium']), 0, 0, 0 FROM days
),
posers AS (
    SELECT village, day, coalesce(bit_or(bit_of(seat)) FILTER (posed), 0) AS posers FROM standing GROUP BY ALL
),
suspects AS (
    SELECT village, day, bit_of(seat) AS possessed FROM standing JOIN days USING (village, day)
    WHERE posed AND has_possessed
    UNION ALL
    SELECT village, day, 0 FROM days
),
told AS (
    SELECT
        village, day, alive, wolves, seer.who AS seer, medium.who AS medium,
        killed | seer.who | medium.who | seer.whites | medium.whites | possessed AS humans,
        seer.blacks | medium.blacks | (posers & ~(seer.who | medium.who | possessed)) AS named,
        everyone & ~(humans | named) AS pool
    FROM days
    JOIN (FROM tellers WHERE claim = 'seer') AS seer USING (village, day)
    JOIN (FROM tellers WHERE claim = 'medium') AS medium USING (village, day)
    JOIN posers USING (village, day)
    JOIN suspects USING (village, day)
    WHERE possessed & (seer.who | medium.who) = 0
),
counted AS (
    SELECT
        *,
        choose(bit_count(pool & alive), hidden)
            * choose(bit_count(pool & ~alive), wolves - bit_count(named) - hidden) AS worlds,
        choose(bit_count(pool & alive) - 1, hidden - 1)
            * choose(bit_count(pool & ~alive), wolves - bit_count(named) - hidden) AS worlds_each
    FROM (SELECT *, unnest(range(wolves + 1)) AS hidden FROM told WHERE humans & named = 0)
    WHERE bit_count(named & alive) + hidden BETWEEN 1 AND (bit_count(alive) - 1) // 2
)
-- A true seer or medium is taken to be missing only when nothing else adds up.
SELECT village, day, seer, medium, named, pool, worlds, worlds_each
FROM counted
WHERE worlds > 0
QUALIFY rank() OVER (PARTITION BY village, day ORDER BY (seer = 0)::INT + (medium = 0)::INT) = 1;

-- A share of the worlds, as the percentage that it falls short of, unless it is none or all.
CREATE OR REPLACE TEMP MACRO grade(part, whole) AS CASE
    WHEN whole IS NULL THEN 'unknown'
    WHEN part = 0 THEN '0'
    WHEN part = whole THEN '100'
    ELSE '<' || (20 * floor(5 * part / whole) + 20)::INT
END;

CREATE OR REPLACE TEMP MACRO worlds_with(seat, named, pool, worlds, worlds_each) AS
    CASE WHEN holds(named, seat) THEN worlds WHEN holds(pool, seat) THEN worlds_each ELSE 0 END;

-- For each player, the worlds in which they are a living werewolf, and in which their claim is true.
-- On an evening when no world is possible, `all_worlds` and `as_true` are null.
CREATE OR REPLACE TEMP TABLE odds AS
SELECT
    village, day, seat,
    sum(worlds) AS all_worlds,
    sum(if(is_alive, worlds_with(seat, named, pool, worlds, worlds_each), 0)) AS as_wolf,
    sum(worlds * holds(seer | medium, seat)::INT) AS as_true
FROM standing LEFT JOIN stories USING (village, day)
GROUP BY ALL;
