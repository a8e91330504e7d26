/* A calculator with a place for each refactoring that keeps actions. */
%{
#include <ctype.h>
#include <stdio.h>
#include <stdlib.h>
int yylex(void);
void yyerror(const char *message) { printf("%s\n", message); }
static int memory;
%}
%union { int n; double d; }
%token <n> NUM
%type <n> command expr sign digits figures rounded
%type <d> real
%type <n> unused
%expect 1
%left '+' '-'
%left '*' '/'
%precedence NEG
%right '^'
%%
input: %empty
     | input command '\n' { printf("= %d\n", $2); }
     | input error '\n'   { yyerrok; }
     ;

command: expr
       | 'm' 's' expr[value]  { $$ = memory = $value; }  /* store */
       | 'm' 'r'              { $$ = memory; }           /* recall */
       | 'm' 'a' { puts("adding"); } expr { $command = memory += $4; }
       | 'i' NUM command               { $$ = $2 ? $3 : -1; }
       | 'i' NUM command 'e' command   { $$ = $2 ? $3 : $5; }
       ;

expr: NUM
    | expr[left] '+' expr[right] { $$ = $left + $right; }
    | expr '-' expr              { $$ = $1 - $3; }
    | expr '*' expr              { $$ = $1 * $3; }
    | expr '/' expr              { $$ = $3 ? $1 / $3 : 0; }
    | '-' expr %prec NEG         { $$ = -$2; }
    | expr '^' expr              { $$ = 1; for (int i = 0; i < $3; i++) $$ *= $1; }
    | '(' expr ')'               { $$ = $2; }
    | '[' sign digits ']'        { $$ = $sign * $3; }
    | '<' figures ',' rounded '>' { $$ = $2 * 1000 + $4; }
    ;

sign: '+' { $$ = 1; }
    | '-' { $$ = -1; }
    ;

digits: NUM
      | digits ':' NUM { $$ = $1 * 60 + $3; }
      ;

figures: NUM
       | figures ':' NUM { $$ = $1 * 60 + $3; }
       ;

rounded: real { $$ = (int) ($1 * 2 + 0.5); }
       ;

real: NUM '.' NUM { $$ = $1 + $3 / 10.0; }
    ;

unused: 'u' { $$ = 0; }
      ;

command: 'q' '(' expr ')' NUM { $$ = $3 * $3 + $5; }
       ;
%%
int yylex(void) {
  int c = getchar();
  while (c == ' ') c = getchar();
  if (!isdigit(c)) return c == EOF ? 0 : c;
  ungetc(c, stdin);
  return scanf("%d", &yylval.n) == 1 ? NUM : 0;
}

int main(void) { return yyparse(); }
