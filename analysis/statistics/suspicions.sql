-- Are villagers' suspicions better than chance, and on which days? Of the suspicions that plain villagers voice,
-- those of a werewolf. A speaker's last opinion of a player counts once a day. `among` is `everybody`, or `greys`:
-- the players with no claim and no seer's result on them. By chance, the target is drawn by lot among those.
WITH divined AS (
    SELECT village, target AS name, min(day) AS first_result FROM events WHERE kind = 'divined' GROUP BY ALL
),
pools AS (
    SELECT player_days.*, among
    FROM player_days LEFT JOIN divined USING (village, name), (VALUES ('everybody'), ('greys')) AS kinds (among)
    WHERE among = 'everybody' OR (claim IS NULL AND coalesce(first_result > day, true))
),
lots AS (
    SELECT villagers.population, among, village, day, villagers.name AS speaker, avg((pools.role = 'werewolf')::INTEGER) AS lot
    FROM player_days AS villagers JOIN pools USING (village, day)
    WHERE villagers.role = 'villager' AND pools.name <> villagers.name
    GROUP BY ALL
)
SELECT
    lots.population, among, day, village,
    count(*) FILTER (role = 'werewolf') AS count, count(*) AS total, sum(lot) AS expected
FROM held_opinions
JOIN lots USING (village, day, speaker)
JOIN (SELECT village, day, among, name AS target, role FROM pools) USING (village, day, among, target)
WHERE since = day AND lean > 0
GROUP BY ALL;
