(export area square increment! (rename car first))
(import (except (scheme base) square) (scheme write))
