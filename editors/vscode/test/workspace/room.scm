(import (scheme base) (shapes))
(cons (area 3 4) (perimeter 3 4))
